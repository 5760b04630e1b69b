" Colours for Rust.
call vigrid#syntax#numbers()
call vigrid#syntax#strings([], ['"'])
call vigrid#syntax#comments('//')
syntax keyword Statement as async await break continue crate dyn else enum fn for if impl in let loop match
syntax keyword Statement mod move pub ref return struct super trait type union unsafe use where while
syntax keyword Type bool char const extern f32 f64 i8 i16 i32 i64 i128 isize mut static str u8 u16 u32
syntax keyword Type u64 u128 usize
syntax keyword Constant true false self None Some Ok Err
syntax match Type /\<\u\w*/
syntax match Macro /\<\h\w*!\ze\s*[([{]/
syntax match Label /'\h\w*/
syntax match Character /b\='\%([^'\\]\|\\[^']*\|\\'\)'/
syntax region String start=/\<b\=r\z(#*\)"/ end=/"\z1/
syntax region PreProc start=/#!\=\[/ end=/]/ contains=String
syntax region rustComment start=+/\*+ end=+\*/+ contains=rustComment,Todo
highlight default link rustComment Comment
