" Colours for help pages.
if exists('b:current_syntax')
  finish
endif
syntax spell toplevel
syntax sync minlines=40
syntax match Statement /^\u[[:upper:] ,-]\+\ze\%(\s\+\*\|$\)/
syntax match PreProc /^[=-]\{20,}$/
syntax match PreProc /^.*\ze\s\~$/ nextgroup=helpMark skipwhite
syntax match String /\*[^[:blank:]*|]\+\*\ze\%(\s\|$\)/ contains=helpMark
syntax match Identifier /|[^[:blank:]|]\+|/ contains=helpMark
syntax match Type /'\l\{2,}'/
syntax match Special /<\a[[:alnum:]-]*>\|CTRL-\S\+\|{\l\+}/
syntax match Comment /`[^`]\+`/ contains=helpQuote
syntax region Comment matchgroup=Ignore concealends start=/\%(^\| \)>$/ end=/^<\|^\ze\S/
syntax match helpMark contained conceal /[*|~]/
syntax match helpQuote contained conceal /`/
call vigrid#syntax#link({'Ignore': 'helpMark helpQuote'})
