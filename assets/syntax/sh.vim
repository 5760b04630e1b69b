" Colours for shell scripts.
call vigrid#syntax#numbers()
call vigrid#syntax#comments('\%(^\|\s\)\@1<=#')
syntax keyword Statement break case continue do done elif else esac exit fi for function if in return then
syntax keyword Statement until while
syntax keyword Function alias cd echo eval exec export local printf read readonly set shift source test trap
syntax keyword Function unset
syntax match SpecialChar /\\./
syntax match Identifier /\$\%(\h\w*\|[0-9#?@*$!-]\|{[^}]*}\)\|\<\h\w*\ze=/
syntax region String start=/'/ end=/'/
syntax region String start=/"/ end=/"/ contains=SpecialChar,shVariable
syntax match shVariable contained /\$\%(\h\w*\|[0-9#?@*$!-]\|{[^}]*}\)/
syntax region String start=/<<-\=\s*['"]\=\z(\h\w*\)['"]\=/ end=/^\s*\z1$/
highlight default link shVariable Identifier
