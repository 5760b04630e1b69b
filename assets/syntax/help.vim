" Colours for help pages.
syntax match Statement /^\u[[:upper:] ,-]\+\ze\%(\s\+\*\|$\)/
syntax match PreProc /^[=-]\{20,}$/
syntax match String /\*[^[:blank:]*|]\+\*\ze\%(\s\|$\)/
syntax match Identifier /|[^[:blank:]|]\+|/
syntax match Type /'\l\{2,}'/
syntax match Special /<\a[[:alnum:]-]*>\|CTRL-\S\+\|{\l\+}/
syntax match Comment /`[^`]\+`/
