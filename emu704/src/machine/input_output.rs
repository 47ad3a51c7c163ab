//! The instructions that work the devices, and the Load buttons.

use super::{CYCLE_MICROSECONDS, LoadFrom, Machine, Stop};
use crate::Op;
use crate::devices::{Access, Copied, Fault, Micros, Refusal, TapeMotion, Unit};

impl Machine {
    /// Presses a Load button: copies two words into 0 and 1, and sets the instruction counter to 0.
    /// The unit stays selected, so that those words can copy the rest when the machine is run.
    pub fn press_load(&mut self, from: LoadFrom) -> Result<(), Fault> {
        let unit = from.unit();
        self.select(unit, Access::default()).map_err(|refusal| match refusal {
            Refusal::Empty(unit) => Fault::NothingToLoad(unit),
            Refusal::Fault(fault) => fault,
        })?;
        for address in [0, 1] {
            if self.copy(Op::Cpy, address)? != 0 {
                return Err(Fault::NothingToLoad(unit));
            }
        }
        self.set_location(0);
        Ok(())
    }

    /// Executes the instruction at the counter. If it is refused, it is neither passed nor counted.
    pub(super) fn execute_input_output(&mut self, op: Op) -> Result<(), Stop> {
        let location = self.location();
        let address = self.effective_address(self.word(location));
        self.devices.catch_up(self.now());
        let outcome = self.work_devices(op, address);
        self.note_tape_check();
        let skips = outcome.map_err(|refusal| match refusal {
            Refusal::Empty(unit) => Stop::Waiting { location, unit },
            Refusal::Fault(fault) => Stop::Fault { location, fault },
        })?;
        self.set_location(location + 1 + skips);
        self.processor.instructions += 1;
        self.processor.cycles += u64::from(op.cycles());
        Ok(())
    }

    pub(super) fn note_tape_check(&mut self) {
        self.processor.registers.indicators.tape_check |= self.devices.take_tape_check();
    }

    /// Gives the number of instructions to skip.
    fn work_devices(&mut self, op: Op, address: u16) -> Result<u16, Refusal> {
        match op {
            Op::Cpy | Op::Cad => return Ok(self.copy(op, address)?),
            Op::Ett => return Ok(u16::from(!self.devices.is_at_end_of_reel())),
            Op::Rds | Op::Wrs if op.select(address) == Some(Op::Iod) => self.wait_for_record(),
            Op::Rds | Op::Wrs => {
                let (unit, access) = decode_unit(op, address).ok_or(Fault::NoSuchUnit(address))?;
                self.select(unit, access)?;
            }
            Op::Bst => self.move_tape(address, TapeMotion::Backspace)?,
            Op::Wef => self.move_tape(address, TapeMotion::WriteFileMark)?,
            Op::Rew => self.move_tape(address, TapeMotion::Rewind)?,
            Op::Lda => self.devices.locate_drum(self.word(address)),
            Op::Spr => self.devices.printer.pulse((address & 0o17) as u8),
            // SPT, SPU and CFF: nothing is wired to them.
            _ => {}
        }
        Ok(0)
    }

    fn select(&mut self, unit: Unit, access: Access) -> Result<(), Refusal> {
        self.wait_for_record();
        self.wait_until(self.devices.ready_at(unit));
        self.devices.select(unit, access, self.now())?;
        if matches!(unit, Unit::Tape(_)) && !access.writing {
            self.set_mq(0);
        }
        Ok(())
    }

    fn move_tape(&mut self, address: u16, motion: TapeMotion) -> Result<(), Fault> {
        let Some((unit @ Unit::Tape(number), _)) = decode_unit(Op::Rds, address) else {
            return Err(Fault::NoSuchUnit(address));
        };
        self.wait_for_record();
        self.wait_until(self.devices.ready_at(unit));
        self.devices.move_tape(number, motion, self.now())
    }

    /// Every word goes through the MQ. Gives the number of instructions to skip.
    fn copy(&mut self, op: Op, address: u16) -> Result<u16, Fault> {
        let duration = u64::from(op.cycles()) * CYCLE_MICROSECONDS;
        let (copied, start) =
            self.devices.copy(self.word(address), self.mq(), self.now(), duration)?;
        self.wait_until(start);
        let word = match copied {
            Copied::EndOfFile => return Ok(1),
            Copied::EndOfRecord => return Ok(2),
            Copied::Out => self.word(address),
            Copied::In(word) => word,
        };
        self.set_word(address, word);
        self.set_mq(word);
        if op == Op::Cad {
            self.processor.registers.ac.add_and_carry(word);
        }
        Ok(0)
    }

    /// Ends the record in progress, and waits until the rest of it has gone by.
    fn wait_for_record(&mut self) {
        let end = self.devices.release();
        self.wait_until(end);
    }

    fn wait_until(&mut self, time: Micros) {
        self.waited += time.saturating_sub(self.now());
    }
}

/// The unit that `RDS` or `WRS` selects with this address.
fn decode_unit(op: Op, address: u16) -> Option<(Unit, Access)> {
    let number = (address & 0o17) as u8;
    let selected = op.select(address)?;
    let unit = match selected {
        Op::Rcd => Unit::Reader,
        Op::Wpu => Unit::Punch,
        Op::Wpr | Op::Rpr => Unit::Printer,
        Op::Rtd | Op::Rtb | Op::Wtd | Op::Wtb => Unit::Tape(number),
        Op::Rdr | Op::Wdr => Unit::Drum(number),
        Op::Wtv => Unit::Display,
        _ => return None,
    };
    Some((unit, Access { writing: op == Op::Wrs, bcd: matches!(selected, Op::Rtd | Op::Wtd) }))
}
