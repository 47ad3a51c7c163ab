//! Reads an instruction or a terminator.

use lisp704_runtime::Fault;

use super::line::Line;
use super::names::Names;
use crate::Span;
use crate::ir::constant::Constant;
use crate::ir::ids::BlockId;
use crate::ir::instruction::{
    Callee, Exit, Hazards, Instruction, Op, Operand, Operator, Terminator, Test,
};
use crate::ir::kinds::Kinds;
use crate::ir::program::{Site, Storage};

pub enum Step {
    Instruction(Instruction),
    Terminator(Terminator),
}

type Parsed<T> = Result<(T, Vec<Operand>), String>;

pub fn step(names: &mut Names, line: &mut Line) -> Result<Step, String> {
    let function = names.current.ok_or("no function has been started")?;
    let is_tail_call = line.peek() == "tail-call";
    let site = Site { span: Span::default(), function, is_tail_call, inlined_at: None };
    let site = names.program.add_site(site);
    if line.has_after_word("= ") {
        let result = line.word()?;
        line.expect("=")?;
        let (op, operands) = operation(names, line)?;
        let result = Some(names.value(result)?);
        Ok(Step::Instruction(Instruction::new(result, op, operands, site)))
    } else if ["jump", "if", "return", "tail-call", "fail", "unreachable"].contains(&line.peek()) {
        let (exit, operands) = exit(names, line)?;
        Ok(Step::Terminator(Terminator::new(exit, operands, site)))
    } else {
        let (op, operands) = operation(names, line)?;
        Ok(Step::Instruction(Instruction::new(None, op, operands, site)))
    }
}

fn operation(names: &mut Names, line: &mut Line) -> Parsed<Op> {
    let is_constant = line.peek().starts_with('\'');
    if is_constant || (line.peek() != "SAVE" && line.peek() != "UNSAVE" && line.is_last_word()) {
        return Ok((Op::Copy, vec![names.operand(line)?]));
    }
    let mut global = |line: &mut Line| {
        let global = names.global(line.word()?);
        line.accept(",");
        global
    };
    let mut op = match line.word()? {
        "as-cell" => Op::AsCell,
        "car" => Op::Car,
        "cdr" => Op::Cdr,
        "set-car" => Op::SetCar,
        "set-cdr" => Op::SetCdr,
        "cons" => Op::Cons,
        "load" => Op::Load(global(line)?),
        "store" => Op::Store(global(line)?),
        "start-list" => Op::StartList(global(line)?),
        "append-to-list" => Op::AppendToList(global(line)?),
        "finish-list" => Op::FinishList(global(line)?),
        "next-cell" => Op::NextCell(global(line)?),
        "box" => Op::Box { small: false, signed: false },
        "to-float" => Op::ToFloat,
        "box-float" => Op::BoxFloat,
        "unbox" => Op::Unbox,
        "quick" => Op::Quick(names.program.routine(&line.symbol()?)),
        "SAVE" => Op::Save,
        "UNSAVE" => Op::Unsave,
        "check" => return check(names, line),
        "call" => return call(names, line).map(|(callee, operands)| (Op::Call(callee), operands)),
        "closure" => {
            let op = Op::Closure(names.titled(line.word()?)?);
            return Ok((op, line.optional_list(|line| names.operand(line))?));
        }
        word => arithmetic(word).ok_or(format!("`{word}` is no operation"))?,
    };
    let operands = line.separated(|line| names.operand(line))?;
    match (&mut op, operands.first()) {
        (Op::Box { small, signed }, _) => {
            (*small, *signed) = (line.accept("small"), line.accept("signed"))
        }
        (Op::Integer(_, hazards), _) => hazards.fails = line.accept("checked"),
        (Op::SetCar | Op::SetCdr, _) => names.program.mutable = true,
        (&mut Op::Store(global), Some(&Operand::Value(value))) => {
            let function = names.function()?;
            let (owner, representation) = (function.family, function.representation(value));
            if representation.is_raw() {
                names.program[global].storage = Storage::Temporary(owner, representation);
            }
        }
        _ => {}
    }
    Ok((op, operands))
}

fn arithmetic(word: &str) -> Option<Op> {
    use Operator::{Add, Multiply, Quotient, Remainder, Subtract};
    [Add, Subtract, Multiply, Quotient, Remainder].into_iter().find_map(|operator| {
        let hazards = Hazards { fails: false, minus_zero: true, signed: true };
        match word.strip_suffix(&operator.name().to_lowercase())? {
            "" => Some(Op::Arithmetic(operator)),
            "#" => Some(Op::Integer(operator, hazards)),
            "~" => Some(Op::Float(operator)),
            _ => None,
        }
    })
}

fn check(names: &mut Names, line: &mut Line) -> Parsed<Op> {
    let operand = names.operand(line)?;
    line.expect("is")?;
    let allowed = if line.accept("nothing") { Kinds::NONE } else { kinds(line)? };
    line.expect("else")?;
    Ok((Op::Check { allowed, possible: Kinds::ANY, fault: fault(line)? }, vec![operand]))
}

fn call(names: &mut Names, line: &mut Line) -> Parsed<Callee> {
    let word = line.peek();
    let (callee, closure) = if let Some(id) = names.find(word) {
        line.word().map(|_| (Callee::Function(id), None))?
    } else if names.is_value(word) || word.starts_with(['@', '#', '\'']) {
        (Callee::Closure, Some(names.operand(line)?))
    } else {
        (Callee::Routine(names.program.routine(&line.symbol()?)), None)
    };
    let mut operands = line.optional_list(|line| names.operand(line))?;
    operands.extend(closure);
    Ok((callee, operands))
}

fn exit(names: &mut Names, line: &mut Line) -> Parsed<Exit> {
    let exit = match line.word()? {
        "jump" => {
            let exit = Exit::Jump(block(line)?);
            return Ok((exit, line.optional_list(|line| names.operand(line))?));
        }
        "if" => {
            let (test, operands) = test(names, line)?;
            let yes = line.expect("then").and_then(|()| block(line))?;
            let no = line.expect("else").and_then(|()| block(line))?;
            return Ok((Exit::Branch(test, [yes, no]), operands));
        }
        "tail-call" => {
            return call(names, line).map(|(to, operands)| (Exit::TailCall(to), operands));
        }
        "return" => Exit::Return,
        "fail" => Exit::Fail(fault(line)?),
        _ => Exit::Unreachable,
    };
    Ok((exit, line.separated(|line| names.operand(line))?))
}

fn test(names: &mut Names, line: &mut Line) -> Parsed<Test> {
    const COMPARISONS: [(&str, Test); 10] = [
        ("eq", Test::Eq),
        ("eql", Test::Eql),
        ("same", Test::Same),
        ("equal", Test::NumberEqual),
        ("less", Test::Less),
        ("greater", Test::Greater),
        ("#equal", Test::IntegerEqual),
        ("#less", Test::IntegerLess),
        ("~equal", Test::FloatEqual),
        ("~less", Test::FloatLess),
    ];
    if !line.has_after_word("is ")
        && let Some(&(_, test)) = COMPARISONS.iter().find(|(word, _)| line.accept(word))
    {
        return Ok((test, line.separated(|line| names.operand(line))?));
    }
    let operand = names.operand(line)?;
    let mut symbol = |line: &mut Line| match names.operand(line)? {
        Operand::Constant(Constant::Symbol(symbol)) => Ok(symbol),
        _ => Err("expected a symbol".to_owned()),
    };
    let test = match line.word()? {
        "is" if line.accept("not") => Test::is(Kinds::ANY - kinds(line)?),
        "is" => Test::is(kinds(line)?),
        "takes" => Test::Takes(line.word()?.parse().map_err(|_| "expected a count")?),
        "at-most" => Test::AtMost(symbol(line)?),
        "at-least" => Test::AtLeast(symbol(line)?),
        word => return Err(format!("`{word}` is no test")),
    };
    Ok((test, vec![operand]))
}

fn kinds(line: &mut Line) -> Result<Kinds, String> {
    line.word()?.split('|').try_fold(Kinds::NONE, |all, word| {
        let named = Kinds::NAMES.iter().find(|(_, name)| *name == word);
        named.map(|&(kinds, _)| all | kinds).ok_or(format!("`{word}` is no kind"))
    })
}

fn fault(line: &mut Line) -> Result<Fault, String> {
    let word = line.word()?;
    let named = Fault::ALL.iter().find(|fault| format!("{fault:?}") == word);
    named.copied().ok_or(format!("`{word}` is no fault"))
}

fn block(line: &mut Line) -> Result<BlockId, String> {
    let number = line.word()?.strip_prefix('b').and_then(|number| number.parse().ok());
    number.map(BlockId).ok_or("expected a block".into())
}
