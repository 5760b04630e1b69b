" Colours for shell scripts.
if exists('b:current_syntax')
  finish
endif
syntax iskeyword @,48-57,_,-,.,/
call vigrid#syntax#comments('\%(^\|[[:blank:];]\)\@1<=#')
syntax keyword Conditional case elif else esac fi if in then
syntax keyword Repeat do done for select until while
syntax keyword Statement alias break cd command continue echo eval exec exit getopts printf read return set shift
syntax keyword Statement source test trap umask unset wait
syntax keyword StorageClass declare export function local readonly typeset
syntax match Number /\<\d\+\>/
syntax match Operator /&&\|||\|[|&]\|\d\=[<>]\+&\=\|;;/
syntax match Special /\s\@1<=--\=\a[[:alnum:]-]*/
syntax match Identifier /\<\h\w*\ze+\==/
syntax match Function /^\s*\zs\h[[:alnum:]_-]*\ze\s*()/
syntax match SpecialChar /\\./
syntax match shVariable /\$\%(\h\w*\|[0-9*@#?$!-]\)/
syntax region shVariable start=/\${/ end=/}/ contains=@shExpansions,String
syntax region shCommand matchgroup=PreProc start=/\$(/ end=/)/ contains=TOP
syntax region shCommand matchgroup=PreProc start=/`/ end=/`/ contains=TOP
syntax region shGroup transparent start=/(/ end=/)/
syntax region shArithmetic matchgroup=PreProc start=/\$\=((/ end=/))/ contains=@shExpansions,Number,shTerm
syntax region shTerm contained transparent start=/(/ end=/)/
syntax cluster shExpansions contains=shArithmetic,shVariable,shCommand,SpecialChar
syntax region String start=/"/ end=/"/ contains=@shExpansions,@Spell
syntax region String start=/'/ end=/'/
syntax region String start=/\$'/ end=/'/ contains=SpecialChar
syntax region String fold matchgroup=Operator start=/<\@1<!<<-\=\s*\z(\h\w*\)/ end=/^\t*\z1$/ contains=@shExpansions
syntax region String fold matchgroup=Operator start=/<<-\=\s*['"\\]\z(\w\+\)['"]\=/ end=/^\t*\z1$/
call vigrid#syntax#link({'Identifier': 'shVariable'})
