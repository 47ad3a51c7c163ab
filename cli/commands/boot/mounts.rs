//! The files on the devices: read before the run, and written after it if the program wrote.

use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};

use emu704::devices::{Devices, Drum, Unit};
use emu704::media::{TapeFormat, drum};
use lisp704::failure::{Failure, Outcome, Status};

use super::args::Args;
use crate::files::{self, Destination};
use crate::images::{self, TapeFile};
use crate::running;
use crate::terminal::ReportNow;

pub struct Mounts<'args> {
    args: &'args Args,
    tapes: Vec<(&'args TapeFile, TapeFormat)>,
    punch: Option<Output>,
}

/// The file of the punch or the printer.
pub struct Output {
    path: PathBuf,
    destination: Destination,
}

impl<'args> Mounts<'args> {
    /// Loads the devices. Also gives the printer's file, which is fed during the run.
    pub fn new(
        args: &'args Args,
        devices: &mut Devices,
    ) -> Outcome<(Mounts<'args>, Option<Output>)> {
        refuse_repeats(args)?;
        for file in &args.cards {
            devices.reader.feed(file.read()?);
        }
        let mut tapes = Vec::new();
        for file in &args.tape {
            let (records, format) = file.read()?;
            devices.tapes[usize::from(file.drive) - 1].mount(records);
            tapes.push((file, format));
        }
        if let Some(path) = &args.drum {
            let words = images::read_drums(path)?;
            for (drum, words) in devices.drums.iter_mut().zip(words.chunks(Drum::WORDS)) {
                drum.load(words);
            }
        }
        let output =
            |path: &Option<PathBuf>| path.as_ref().map(|path| Output::new(path, args)).transpose();
        Ok((Mounts { args, tapes, punch: output(&args.punch)? }, output(&args.printer)?))
    }

    /// The failure to report if a unit has nothing to read because its file does not exist.
    pub fn missing_file(&self, unit: Unit, devices: &Devices) -> Option<Failure> {
        let path = match unit {
            Unit::Tape(drive) if devices.tapes[usize::from(drive) - 1].is_written() => return None,
            Unit::Tape(drive) => &self.args.tape.iter().find(|file| file.drive == drive)?.path,
            Unit::Drum(_) => self.args.drum.as_ref()?,
            _ => return None,
        };
        images::is_new(path).then(|| not_found("read", path))
    }

    /// Writes what has changed. One file's failure is reported, and does not stop the others.
    pub fn save(&self, devices: &mut Devices) -> Outcome {
        let mut outcomes = vec![self.save_punch(devices), self.save_drums(devices)];
        for (file, format) in &self.tapes {
            let drive = &devices.tapes[usize::from(file.drive) - 1];
            if drive.is_written() {
                let image = file.encode(drive.records(), *format);
                outcomes.push(image.and_then(|image| self.write_back(&file.path, image)));
            }
        }
        let reported = outcomes.into_iter().map(|outcome| outcome.map_err(Failure::report_now));
        reported.collect::<Vec<Outcome>>().into_iter().collect()
    }

    fn save_punch(&self, devices: &mut Devices) -> Outcome {
        let cards = devices.punch.take_cards();
        if let Some(punch) = &self.punch {
            return punch.keep(images::encode_deck(&cards, &punch.path));
        }
        if !cards.is_empty() {
            running::warn_of_lost_cards();
        }
        Ok(())
    }

    fn save_drums(&self, devices: &Devices) -> Outcome {
        match &self.args.drum {
            Some(path) if devices.drums.iter().any(Drum::is_written) => {
                let words: Vec<u64> = devices.drums.iter().flat_map(Drum::words).collect();
                self.write_back(path, drum::encode(&words))
            }
            _ => Ok(()),
        }
    }

    /// A tape or drum may replace its own file, but not if that is also on another unit.
    fn write_back(&self, path: &PathBuf, image: Vec<u8>) -> Outcome {
        let others: Vec<_> =
            inputs(self.args).filter(|&other| !std::ptr::eq(other, path)).collect();
        Destination::new(Some(path), &others)?.write(image)
    }
}

impl Output {
    fn new(path: &Path, args: &Args) -> Outcome<Output> {
        if !(path.exists() || images::is_new(path) || files::is_standard_stream(path)) {
            return Err(not_found("write", path));
        }
        let destination = Destination::new(Some(path), &inputs(args).collect::<Vec<_>>())?;
        Ok(Output { path: path.to_owned(), destination })
    }

    pub fn is_standard_output(&self) -> bool {
        self.destination.is_standard_output()
    }

    /// A unit that was not used leaves an existing file alone.
    pub fn keep(&self, contents: impl AsRef<[u8]>) -> Outcome {
        if contents.as_ref().is_empty() && !images::is_new(&self.path) {
            return Ok(());
        }
        self.destination.write(contents)
    }
}

fn inputs(args: &Args) -> impl Iterator<Item = &PathBuf> {
    let cards = args.cards.iter().map(|file| &file.path);
    cards.chain(args.tape.iter().map(|file| &file.path)).chain(&args.drum)
}

/// One drive cannot hold two tapes, and one file cannot hold the output of two units.
fn refuse_repeats(args: &Args) -> Outcome {
    if let Some(file) = first_repeat(&args.tape, |one, other| one.drive == other.drive) {
        return Err(Failure::new(Status::Usage, format!("tape {} is given twice", file.drive)));
    }
    let is_plain_file = |path: &&PathBuf| path.is_file() || images::is_new(path);
    let blank = inputs(args).filter(|path| images::is_new(path));
    let outputs: Vec<_> =
        blank.chain(&args.punch).chain(&args.printer).filter(is_plain_file).collect();
    let is_same = |one: &&PathBuf, other: &&PathBuf| {
        path::absolute(one).ok() == path::absolute(other).ok()
            || same_file::is_same_file(one, other).unwrap_or(false)
    };
    match first_repeat(&outputs, is_same) {
        Some(path) => {
            Err(Failure::new(Status::Usage, format!("{} is given for two units", path.display())))
        }
        None => Ok(()),
    }
}

fn first_repeat<T>(items: &[T], is_same: impl Fn(&T, &T) -> bool) -> Option<&T> {
    let is_repeat =
        |&(index, item): &(usize, &T)| items[..index].iter().any(|one| is_same(one, item));
    items.iter().enumerate().find(is_repeat).map(|(_, item)| item)
}

fn not_found(action: &str, path: &Path) -> Failure {
    let error = std::io::Error::new(ErrorKind::NotFound, "no such file or directory");
    Failure::of_file(action, path.display(), &error)
}
