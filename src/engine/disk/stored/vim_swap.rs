//! Reading a swap file of Vim's: a first block that says what it is for, and a tree of blocks of lines. Its
//! numbers are as the machine had them; those with the lowest byte first are understood.

use rustc_hash::FxHashSet;

use crate::base::bytes::Scan;
use crate::base::pos::LineRange;
use crate::engine::disk::cipher::{Method, Stream};
use crate::engine::disk::file_format::LineEnd;
use crate::engine::formats::binary::Binary;
use crate::engine::text::Text;

/// So much of the file has all that [`Head::read`] needs.
pub const HEAD_BYTES: usize = 1024;

const SMALLEST_PAGE: usize = 1048;
const POINTER_BLOCK: &[u8] = b"tp";
const DATA_BLOCK: &[u8] = b"ad";

/// Why a file has no head, in the words of `swapinfo()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Unreadable,
    NotSwap,
    OtherMachine,
}

#[derive(Clone, Debug)]
pub struct Head {
    pub version: Vec<u8>,
    pub user: Vec<u8>,
    pub host: Vec<u8>,
    /// It may start with `~user`.
    pub file: Vec<u8>,
    pub is_beside_file: bool,
    pub file_time: u64,
    pub inode: u64,
    pub process: u64,
    pub is_dirty: bool,
    pub line_end: Option<LineEnd>,
    pub encoding: Option<String>,
    pub method: Option<Method>,
    seed: [u8; 8],
    page: usize,
    /// The bytes of a `long`.
    long: usize,
}

fn until_nul(field: &[u8]) -> Vec<u8> {
    field.split_while(|byte| byte != 0).0.into()
}

impl Head {
    pub fn read(start: &[u8]) -> Result<Head, Flaw> {
        let block = start.get(..HEAD_BYTES).ok_or(Flaw::Unreadable)?;
        let kind = b"0cCdSs".iter().position(|&id| [b'b', id] == block[..2]).ok_or(Flaw::NotSwap)?;
        let method = kind.checked_sub(1).map(|index| Method::ALL[index]);
        let is_ours = |long: &usize| {
            block[1008..].starts_with(&[&b"3210\0\0\0\0"[..*long], b"#\"! \x13\x12U"].concat())
        };
        let long = [8, 4].into_iter().find(is_ours).ok_or(Flaw::OtherMachine)?;
        let number = |at: usize| Binary(&block[at..]).little(4).unwrap_or(0);
        let (name, flags) = (&block[108..if method.is_some() { 998 } else { 1006 }], block[1006]);
        let encoding = name.rsplit(|&byte| byte == 0).next().filter(|_| flags & 8 != 0);
        Ok(Head {
            version: until_nul(&block[2..12]),
            page: number(12) as usize,
            file_time: number(16),
            inode: number(20),
            process: number(24),
            user: until_nul(&block[28..68]),
            host: until_nul(&block[68..108]),
            file: until_nul(name),
            encoding: encoding.map(|name| String::from_utf8_lossy(name).into()),
            line_end: [None, Some(LineEnd::Unix), Some(LineEnd::Dos), Some(LineEnd::Mac)]
                [usize::from(flags & 3)],
            is_beside_file: flags & 4 != 0,
            is_dirty: block[1007] != 0,
            seed: Binary(&block[998..]).array().unwrap_or_default(),
            method,
            long,
        })
    }

    /// Each block is encrypted on its own, with its place in the file as the salt.
    fn cipher(&self, key: &[u8], offset: usize) -> Option<Stream> {
        let salt = offset.to_string();
        Some(match self.method? {
            Method::Zip => Stream::zip([key, salt.as_bytes()].concat().upto(49)),
            method => Stream::blowfish(method, key, salt.as_bytes(), self.seed),
        })
    }
}

/// Why nothing could be recovered.
#[derive(Debug, PartialEq, Eq)]
pub enum Ruin {
    SmallPages,
    NoRoot,
    WrongRoot,
    WrongKey,
}

#[derive(Default)]
pub struct Recovered {
    /// Where something is missing or doubtful, a line that starts with `???` says so.
    pub text: Text,
    pub has_errors: bool,
    pub has_bad_pointers: bool,
}

struct Branch {
    /// Negative for lines that were never written here, and are in the original file.
    block: i64,
    lines: usize,
    original_line: usize,
    pages: usize,
}

struct Walk<'a> {
    head: &'a Head,
    key: &'a [u8],
    original: &'a Text,
    /// No page and no line of the original is used twice, so the text is no longer than the two files.
    seen: FxHashSet<usize>,
    original_left: usize,
    pending: Vec<Branch>,
    /// For each block that was decrypted: whether its first line ends in NUL, as all lines do.
    decrypted: Vec<bool>,
    out: Recovered,
}

pub fn recover(file: &[u8], head: &Head, original: &Text, key: &[u8]) -> Result<Recovered, Ruin> {
    if head.page < SMALLEST_PAGE {
        return Err(Ruin::SmallPages);
    }
    let root = file.get(head.page..2 * head.page).ok_or(Ruin::NoRoot)?;
    if !root.starts_with(POINTER_BLOCK) && !root.starts_with(DATA_BLOCK) {
        return Err(Ruin::WrongRoot);
    }
    let (pending, original_left) =
        (vec![Branch { block: 1, lines: 0, original_line: 0, pages: 1 }], original.line_count());
    let mut walk = Walk {
        head,
        key,
        original,
        seen: Default::default(),
        original_left,
        pending,
        decrypted: Vec::new(),
        out: Default::default(),
    };
    while let Some(branch) = walk.pending.pop() {
        walk.follow(file, &branch);
    }
    if !walk.decrypted.is_empty() && !walk.decrypted.contains(&true) {
        Err(Ruin::WrongKey)
    } else {
        Ok(walk.out)
    }
}

impl Walk<'_> {
    fn complain(&mut self, remark: &str) {
        self.out.text.push(format!("???{remark}").as_bytes());
        self.out.has_errors = true;
    }

    fn follow(&mut self, file: &[u8], branch: &Branch) {
        let Ok(number) = usize::try_from(branch.block) else { return self.copy_original(branch) };
        let offset = number.saturating_mul(self.head.page);
        let block = file.get(offset..offset.saturating_add(branch.pages.saturating_mul(self.head.page)));
        match block.filter(|block| {
            !block.is_empty() && (number..number + branch.pages).all(|it| self.seen.insert(it))
        }) {
            None => self.complain("MANY LINES MISSING"),
            Some(block) if block.starts_with(POINTER_BLOCK) => _ = self.pointers(block, branch),
            Some(block) if block.starts_with(DATA_BLOCK) => _ = self.lines(block, offset, branch),
            Some(_) => self.complain("BLOCK MISSING"),
        }
    }

    fn copy_original(&mut self, branch: &Branch) {
        let (first, count) = (branch.original_line.max(1), self.original.line_count());
        let there = branch.lines.min((count + 1).saturating_sub(first)).min(self.original_left);
        self.original_left -= there;
        if there > 0 {
            self.out.text.append(self.original.slice(LineRange::new(first, first + there - 1)));
        }
        if there < branch.lines {
            self.complain("LINES MISSING");
        }
    }

    fn pointers(&mut self, block: &[u8], branch: &Branch) -> Option<()> {
        let (long, mut input) = (self.head.long, Binary(&block[2..]));
        let (count, most) = (input.little(2)? as usize, (self.head.page - 8) / (4 * long));
        self.out.has_bad_pointers |= input.little(2)? as usize != most || count > most;
        let read = |entry: &[u8]| {
            let (mut entry, unused) = (Binary(entry), 64 - 8 * long as u32);
            let block = (entry.little(long)? << unused) as i64 >> unused;
            let (lines, original_line) = (entry.little(long)? as usize, entry.little(long)? as usize);
            Some(Branch { block, lines, original_line, pages: entry.little(4)? as usize })
        };
        let branches: Vec<_> = block[8..].chunks_exact(4 * long).take(count).filter_map(read).collect();
        let total = branches.iter().fold(0, |total, it| it.lines.saturating_add(total));
        if branch.lines != 0 && branch.lines != total {
            self.complain("LINE COUNT WRONG");
        }
        if count == 0 {
            self.complain("EMPTY BLOCK");
        }
        self.pending.extend(branches.into_iter().rev());
        Some(())
    }

    /// The lines lie at the end of the block, the first one last. A table says where each starts.
    fn lines(&mut self, block: &[u8], offset: usize, branch: &Branch) -> Option<()> {
        let mut input = Binary(&block[8..]);
        let (start, end) = (input.little(4)? as usize, input.little(4)? as usize);
        let (count, table) = (input.little(self.head.long)? as usize, input.0);
        let doubts =
            [(end != block.len(), "be messed up"), (count != branch.lines, "have been inserted/deleted")];
        for (_, doubt) in doubts.iter().filter(|doubt| doubt.0) {
            self.complain(&format!(" from here until ???END lines may {doubt}"));
        }
        let mut block = block.to_vec();
        if let Some((mut stream, text)) = self.head.cipher(self.key, offset).zip(block.get_mut(start..end)) {
            stream.decrypt(text);
            self.decrypted.push(text.last() == Some(&0));
        }
        let (header, mut limit) = (block.len() - table.len(), block.len());
        let places = table.as_chunks().0.iter().take(start.saturating_sub(header) / 4).take(count);
        let is_cut = places.len() < count;
        // The top bit is a mark of `:global`.
        for place in places.map(|place| (u32::from_le_bytes(*place) & (u32::MAX >> 1)) as usize) {
            if (header + 1..limit).contains(&place) {
                self.out.text.push(block[place..limit].split_while(|byte| byte != 0).0);
                limit = place;
            } else {
                self.complain("");
            }
        }
        if is_cut {
            self.complain(" lines may be missing");
        }
        if doubts.iter().any(|doubt| doubt.0) {
            self.complain("END");
        }
        Some(())
    }
}
