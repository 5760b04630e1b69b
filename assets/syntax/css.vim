" Colours for CSS.
syntax match Identifier /[.#][[:alpha:]_-][[:alnum:]_-]*/
syntax match Type /^\s*\zs[[:alpha:]-]\+\ze\s*:\s/
syntax match Number /#\x\{3,8}\>\|\<\d\+\%(\.\d\+\)\=\%(\a\+\|%\)\=/
syntax match PreProc /@[[:alpha:]-]\+\|!important/
syntax match Function /[[:alpha:]-]\+\ze(/
call vigrid#syntax#strings(['"', "'"])
call vigrid#syntax#comments('', ['/\*', '\*/'])
