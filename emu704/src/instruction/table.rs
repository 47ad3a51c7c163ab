//! The one table of the 704's operations, as the SHARE assembler names them.

use crate::word;

/// The fields that SAP expects an operation to be given; it flags a card that lacks one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Demands {
    /// The address: flag A.
    pub address: bool,
    /// The tag: flag T.
    pub tag: bool,
    /// The decrement: flag D.
    pub decrement: bool,
}

pub(super) struct Row {
    pub mnemonic: &'static str,
    pub word: u64,
    pub demands: Demands,
    pub cycles: u32,
    pub description: &'static str,
}

/// Declares [`Op`] and its rows together, so that they cannot fall out of step.
macro_rules! operations {
    ($($name:ident $mnemonic:literal $sign:tt $code:literal $(: $address:literal)?
       $demands:ident $cycles:literal $description:literal;)*) => {
        /// An operation that SAP has a mnemonic for.
        ///
        /// Several may share a code: `RTD` is `RDS` with part of the address filled in, and `PTH`
        /// is `TXH` used as data. In the descriptions, braces stand for the instruction's fields.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Op {
            $(#[doc = $description] $name,)*
        }

        impl Op {
            /// Every operation, grouped by purpose.
            pub const ALL: &[Op] = &[$(Op::$name,)*];
        }

        pub(super) const ROWS: &[Row] = &[$(Row {
            mnemonic: $mnemonic,
            word: sign!($sign) | $code << 24 $(| $address)?,
            demands: $demands,
            cycles: $cycles,
            description: $description,
        },)*];
    };
}

macro_rules! sign {
    (+) => {
        0
    };
    (-) => {
        word::SIGN
    };
}

const NONE: Demands = Demands { address: false, tag: false, decrement: false };
const A: Demands = Demands { address: true, ..NONE };
const T: Demands = Demands { tag: true, ..NONE };
const AT: Demands = Demands { tag: true, ..A };
const ATD: Demands = Demands { decrement: true, ..AT };

// Name, mnemonic, code : address, fields demanded, cycles, meaning.
operations! {
    // Loads and stores
    Cla "CLA" +0o0500       A     2 "Load the accumulator from {address}.";
    Cls "CLS" +0o0502       A     2 "Load the accumulator from {address}, with the sign reversed.";
    Cal "CAL" -0o0500       A     2 "Load the accumulator from {address} as 36 plain bits, the sign going to bit P.";
    Ldq "LDQ" +0o0560       A     2 "Load the MQ register from {address}.";
    Sto "STO" +0o0601       A     2 "Store the accumulator in {address}.";
    Slw "SLW" +0o0602       A     2 "Store the accumulator in {address} as 36 plain bits, bit P becoming the sign.";
    Stq "STQ" -0o0600       A     2 "Store the MQ register in {address}.";
    Slq "SLQ" -0o0620       A     2 "Store the left half of the MQ register in the left half of {address}.";
    Stz "STZ" +0o0600       A     2 "Store zero in {address}.";
    Stp "STP" +0o0630       A     2 "Store the accumulator's bits P, 1 and 2 in the prefix of {address}.";
    Std "STD" +0o0622       A     2 "Store the accumulator's decrement in the decrement of {address}.";
    Sta "STA" +0o0621       A     2 "Store the accumulator's address part in the address part of {address}.";

    // Fixed point
    Add "ADD" +0o0400       A     2 "Add {address} to the accumulator.";
    Sub "SUB" +0o0402       A     2 "Subtract {address} from the accumulator.";
    Adm "ADM" +0o0401       A     2 "Add the magnitude of {address} to the accumulator.";
    Sbm "SBM" -0o0400       A     2 "Subtract the magnitude of {address} from the accumulator.";
    Mpy "MPY" +0o0200       A    20 "Multiply the MQ register by {address}: high half to the accumulator, low to MQ.";
    Mpr "MPR" -0o0200       A    20 "Multiply the MQ register by {address}, and round the high half in the accumulator.";
    Dvh "DVH" +0o0220       A    20 "Divide accumulator and MQ by {address}, quotient to MQ; halt if it cannot fit.";
    Dvp "DVP" +0o0221       A    20 "Divide accumulator and MQ by {address}: quotient to MQ, remainder to the accumulator.";
    Rnd "RND" +0o0760:0o010 NONE  2 "Round the accumulator by the first bit of the MQ register.";
    Clm "CLM" +0o0760:0o000 NONE  2 "Clear the accumulator, but keep its sign.";
    Chs "CHS" +0o0760:0o002 NONE  2 "Reverse the accumulator's sign.";
    Ssp "SSP" +0o0760:0o003 NONE  2 "Make the accumulator's sign plus.";
    Ssm "SSM" -0o0760:0o003 NONE  2 "Make the accumulator's sign minus.";

    // Floating point
    Fad "FAD" +0o0300       A     7 "Add the floating-point number in {address} to the accumulator.";
    Fsb "FSB" +0o0302       A     7 "Subtract the floating-point number in {address} from the accumulator.";
    Ufa "UFA" -0o0300       A     6 "Add the floating-point number in {address} to the accumulator, without normalising.";
    Ufs "UFS" -0o0302       A     6 "Subtract the floating-point number in {address}, without normalising.";
    Fmp "FMP" +0o0260       A    17 "Multiply the MQ register by {address} in floating point, into the accumulator.";
    Ufm "UFM" -0o0260       A    17 "Multiply the MQ register by {address} in floating point, without normalising.";
    Fdh "FDH" +0o0240       A    18 "Divide the accumulator by {address} in floating point, into MQ; halt if it cannot.";
    Fdp "FDP" +0o0241       A    18 "Divide the accumulator by {address} in floating point, into the MQ register.";

    // Logic and shifts
    Acl "ACL" +0o0361       A     2 "Add {address} to the accumulator as 36 plain bits, a carry out coming back in.";
    Ana "ANA" -0o0320       A     3 "Keep only those bits of the accumulator that are also set in {address}.";
    Ans "ANS" +0o0320       A     4 "Keep only those bits of {address} that are also set in the accumulator.";
    Ora "ORA" -0o0501       A     2 "Set in the accumulator every bit that is set in {address}.";
    Ors "ORS" -0o0602       A     2 "Set in {address} every bit that is set in the accumulator.";
    Com "COM" +0o0760:0o006 NONE  2 "Invert every bit of the accumulator but its sign.";
    Als "ALS" +0o0767       A     2 "Shift the accumulator left {address} places.";
    Ars "ARS" +0o0771       A     2 "Shift the accumulator right {address} places.";
    Lls "LLS" +0o0763       A     2 "Shift the accumulator and the MQ register left {address} places, as one number.";
    Lrs "LRS" +0o0765       A     2 "Shift the accumulator and the MQ register right {address} places, as one number.";
    Lgl "LGL" -0o0763       A     2 "Shift {address} bits from the left of the MQ register into the accumulator.";
    Rql "RQL" -0o0773       A     2 "Rotate the MQ register left {address} places.";

    // Control
    Nop "NOP" +0o0761       NONE  2 "Do nothing.";
    Hpr "HPR" +0o0420       NONE  2 "Halt; the Start button goes on with the next instruction.";
    Htr "HTR" +0o0000       A     2 "Halt; the Start button goes on at {address}.";
    Tra "TRA" +0o0020       A     2 "Go to {address}.";
    Ttr "TTR" +0o0021       A     2 "Go to {address}, even in trapping mode.";
    Tze "TZE" +0o0100       A     2 "Go to {address} if the accumulator is zero.";
    Tnz "TNZ" -0o0100       A     2 "Go to {address} if the accumulator is not zero.";
    Tpl "TPL" +0o0120       A     2 "Go to {address} if the accumulator's sign is plus.";
    Tmi "TMI" -0o0120       A     2 "Go to {address} if the accumulator's sign is minus.";
    Tov "TOV" +0o0140       A     2 "Go to {address} if the accumulator has overflowed, and forget that it did.";
    Tno "TNO" -0o0140       A     2 "Go to {address} unless the accumulator has overflowed, and forget that it did.";
    Tqo "TQO" +0o0161       A     2 "Go to {address} if the MQ register has overflowed, and forget that it did.";
    Tqp "TQP" +0o0162       A     2 "Go to {address} if the MQ register's sign is plus.";
    Tlq "TLQ" +0o0040       A     2 "Go to {address} if the MQ register is less than the accumulator.";
    Cas "CAS" +0o0340       A     3 "Compare the accumulator with {address}: if equal skip one instruction, if less two.";
    Lbt "LBT" +0o0760:0o001 NONE  2 "Skip the next instruction if the accumulator's last bit is 1.";
    Pbt "PBT" -0o0760:0o001 NONE  2 "Skip the next instruction if the accumulator's bit P is 1.";
    Dct "DCT" +0o0760:0o012 NONE  2 "Skip the next instruction unless a division has failed, and forget that it did.";
    Etm "ETM" +0o0760:0o007 NONE  2 "Enter trapping mode, in which every transfer taken goes to location 1.";
    Ltm "LTM" -0o0760:0o007 NONE  2 "Leave trapping mode.";

    // Index registers
    Tsx "TSX" +0o0074       AT    2 "Call the routine at {address}, leaving the way back in index register {tag}.";
    Txi "TXI" +0o1000       ATD   2 "Add {decrement} to index register {tag}, and go to {address}.";
    Tix "TIX" +0o2000       ATD   2 "If index register {tag} exceeds {decrement}, subtract that and go to {address}.";
    Tnx "TNX" -0o2000       ATD   2 "If index register {tag} exceeds {decrement}, subtract that; else go to {address}.";
    Txh "TXH" +0o3000       ATD   2 "Go to {address} if index register {tag} is higher than {decrement}.";
    Txl "TXL" -0o3000       ATD   2 "Go to {address} if index register {tag} is at most {decrement}.";
    Lxa "LXA" +0o0534       AT    2 "Load index register {tag} from the address part of {address}.";
    Lxd "LXD" -0o0534       AT    2 "Load index register {tag} from the decrement of {address}.";
    Sxd "SXD" -0o0634       AT    2 "Store index register {tag} in the decrement of {address}.";
    Pax "PAX" +0o0734       T     2 "Copy the accumulator's address part into index register {tag}.";
    Pdx "PDX" -0o0734       T     2 "Copy the accumulator's decrement into index register {tag}.";
    Pxd "PXD" -0o0754       T     2 "Clear the accumulator, and copy index register {tag} into its decrement.";

    // The console and the plugboards
    Pse "PSE" +0o0760       A     2 "Do the operation of the plus sense group that {address} selects.";
    Mse "MSE" -0o0760       A     2 "Do the operation of the minus sense group that {address} selects.";
    Slf "SLF" +0o0760:0o140 NONE  2 "Turn off all four sense lights.";
    Sln "SLN" +0o0760:0o140 A     2 "Turn on sense light {address}.";
    Slt "SLT" -0o0760:0o140 A     2 "Skip the next instruction if sense light {address} is on, and turn it off.";
    Swt "SWT" +0o0760:0o160 A     2 "Skip the next instruction if sense switch {address} is down.";
    Spu "SPU" +0o0760:0o340 A     2 "Send a pulse to hub {address} of the punch's plugboard.";
    Spt "SPT" +0o0760:0o360 NONE  2 "Skip the next instruction if the printer's plugboard sends a signal.";
    Spr "SPR" +0o0760:0o360 A     2 "Send a pulse to hub {address} of the printer's plugboard, as to move the paper.";
    Cff "CFF" +0o0760:0o030 NONE  2 "Advance the film in the display's camera.";

    // Input and output
    Rds "RDS" +0o0762       A     2 "Start reading a record from the unit whose address is {address}.";
    Wrs "WRS" +0o0766       A     2 "Start writing a record on the unit whose address is {address}.";
    Rcd "RCD" +0o0762:0o321 NONE  2 "Start reading a card.";
    Wpu "WPU" +0o0766:0o341 NONE  2 "Start punching a card.";
    Wpr "WPR" +0o0766:0o361 NONE  2 "Start printing a line.";
    Rpr "RPR" +0o0762:0o361 NONE  2 "Start printing a line, with the printer echoing what it prints.";
    Rtd "RTD" +0o0762:0o200 A     2 "Start reading a record of text from tape {address}.";
    Rtb "RTB" +0o0762:0o220 A     2 "Start reading a binary record from tape {address}.";
    Wtd "WTD" +0o0766:0o200 A     2 "Start writing a record of text on tape {address}.";
    Wtb "WTB" +0o0766:0o220 A     2 "Start writing a binary record on tape {address}.";
    Wts "WTS" +0o0766:0o320 A     2 "Start writing on tape {address}, simultaneously with another unit.";
    Rdr "RDR" +0o0762:0o300 A     2 "Start reading from drum {address}.";
    Wdr "WDR" +0o0766:0o300 A     2 "Start writing on drum {address}.";
    Wtv "WTV" +0o0766:0o030 NONE  2 "Start plotting points on the display.";
    Iod "IOD" +0o0766:0o333 NONE  2 "Wait until the last record has been read or written.";
    Bst "BST" +0o0764:0o200 A     2 "Move tape {address} back one record.";
    Wef "WEF" +0o0770:0o200 A     2 "Write an end-of-file mark on tape {address}.";
    Rew "REW" +0o0772:0o200 A     2 "Rewind tape {address}.";
    Lda "LDA" +0o0460       A     2 "Go on at the word of the drum whose number is in {address}.";
    Cpy "CPY" +0o0700       A     2 "Copy a word between {address} and the unit in use; skip at the end of its input.";
    Cad "CAD" -0o0700       A     2 "Copy a word as CPY does, and add it to the check sum in the accumulator.";
    Cac "CAC" -0o0700       A     2 "Copy a word as CPY does, and add it to the check sum in the accumulator.";
    Rtt "RTT" -0o0760:0o012 NONE  2 "Skip the next instruction unless a tape was misread, and forget that it was.";
    Ett "ETT" -0o0760:0o011 NONE  2 "Skip the next instruction unless the tape has reached the end of its reel.";

    // Data words, named for their prefix
    Pze "PZE" +0o0000       NONE  2 "A data word with prefix 0 (plus zero).";
    Pon "PON" +0o1000       NONE  2 "A data word with prefix 1 (plus one).";
    Ptw "PTW" +0o2000       NONE  2 "A data word with prefix 2 (plus two).";
    Pth "PTH" +0o3000       NONE  2 "A data word with prefix 3 (plus three).";
    Mze "MZE" -0o0000       NONE  2 "A data word with prefix 4 (minus zero).";
    Mon "MON" -0o1000       NONE  2 "A data word with prefix 5 (minus one).";
    Mtw "MTW" -0o2000       NONE  2 "A data word with prefix 6 (minus two).";
    Mth "MTH" -0o3000       NONE  2 "A data word with prefix 7 (minus three).";
    For "FOR" -0o0000       NONE  2 "A data word with prefix 4.";
    Fve "FVE" -0o1000       NONE  2 "A data word with prefix 5.";
    Six "SIX" -0o2000       NONE  2 "A data word with prefix 6.";
    Svn "SVN" -0o3000       NONE  2 "A data word with prefix 7.";
}
