" The items that many languages share.

" Comments from {line} to the end of the line, and between {pair}'s two patterns.
function vigrid#syntax#comments(line, pair = []) abort
  syntax keyword Todo contained TODO FIXME XXX NOTE
  if a:line != ''
    execute 'syntax match Comment contains=Todo !' .. a:line .. '.*!'
  endif
  if !empty(a:pair)
    execute 'syntax region Comment contains=Todo start=+' .. a:pair[0] .. '+ end=+' .. a:pair[1] .. '+'
  endif
  syntax sync minlines=200
endfunction

" Strings with backslash escapes. Those in {quotes} end with their line, those in {long} do not.
function vigrid#syntax#strings(quotes, long = []) abort
  syntax match SpecialChar contained /\\\%(x\x\{1,2}\|u\x\{4}\|\o\{1,3}\|.\|$\)/
  for quote in a:quotes
    execute 'syntax region String contains=SpecialChar start=/' .. quote .. '/ end=/' .. quote .. '\|\\\@1<!$/'
  endfor
  for quote in a:long
    execute 'syntax region String contains=SpecialChar start=/' .. quote .. '/ end=/' .. quote .. '/'
  endfor
endfunction

function vigrid#syntax#numbers() abort
  syntax match Number /\<\%(0[xX]\x[[:xdigit:]_]*\|\d[0-9_]*\%(\.\d[0-9_]*\)\=\%([eE][-+]\=\d\+\)\=\)\w*/
endfunction

" Numbers, double-quoted strings, character constants and both kinds of C comment.
function vigrid#syntax#like_c() abort
  call vigrid#syntax#numbers()
  call vigrid#syntax#strings(['"'])
  syntax match Character /'\%([^'\\]\|\\[^']*\|\\'\)'/
  call vigrid#syntax#comments('//', ['/\*', '\*/'])
endfunction
