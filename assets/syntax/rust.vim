" Colours for Rust.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#numbers()
call vigrid#syntax#strings([], ['"'])
call vigrid#syntax#comments('//')
call vigrid#syntax#definitions('fn', 'enum struct trait type')
syntax keyword Conditional else if match
syntax keyword Repeat for loop while
syntax keyword Statement as async await break continue dyn impl in let move ref return unsafe where
syntax keyword Include crate mod super use
syntax keyword StorageClass const extern mut pub static
syntax keyword Type bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize
syntax keyword Constant self None Some Ok Err
syntax keyword Boolean true false
syntax match Function /\<\h\w*\ze\%(::<[^>]*>\)\=(/
syntax match Type /\<\u\w*/
syntax match Constant /\<\u[0-9A-Z_]\+\>/
syntax match Macro /\<\h\w*!\ze\s*[([{[:alpha:]]/
syntax match Macro /\$\h\w*/
syntax match Label /'\h\w*/
syntax match Character /b\='\%([^'\\]\|\\.[^']*\)'/
syntax match rustPlace contained /{{\|}}\|{\w*\%(:[^{}"]*\)\=}/
syntax cluster inString add=rustPlace
syntax region braces transparent fold start=/{/ end=/}/
syntax region String start=/\<[bc]\=r\z(#*\)"/ end=/"\z1/
syntax region PreProc start=/#!\=\[/ end=/]/ contains=String
syntax match SpecialComment +//[/!].*+ contains=Todo,@Spell
syntax region rustComment fold start=+/\*+ end=+\*/+ contains=rustComment,Todo,@Spell
call vigrid#syntax#link({'Comment': 'rustComment', 'SpecialChar': 'rustPlace'})
