" The items that many languages share. Those that are defined later win where two start together.

" Comments from {line} to the end of the line, and between {pair}'s two patterns.
function vigrid#syntax#comments(line, pair = []) abort
  syntax keyword Todo contained TODO FIXME XXX NOTE
  if a:line != ''
    execute 'syntax match Comment contains=Todo,@Spell `' .. a:line .. '.*`'
  endif
  if !empty(a:pair)
    execute 'syntax region Comment fold contains=Todo,@Spell start=+' .. a:pair[0] .. '+ end=+' .. a:pair[1] .. '+'
  endif
  syntax sync minlines=500
endfunction

" Strings with backslash escapes. Those in {quotes} end with their line, those in {long} do not.
" What the cluster `inString` has is coloured in them too.
function vigrid#syntax#strings(quotes, long = []) abort
  syntax match SpecialChar contained /\\\%(x\x\{1,2}\|u\x\{4}\|u{\x\+}\|U\x\{8}\|\o\{1,3}\|.\|$\)/
  let region = 'syntax region String contains=SpecialChar,@inString,@Spell start=/%s/ end=/%s/'
  for quote in a:quotes
    execute printf(region, quote, quote .. '\|\\\@1<!$')
  endfor
  for quote in a:long
    execute printf(region, quote, quote)
  endfor
endfunction

" Places such as `%-3d` in strings.
function vigrid#syntax#formats() abort
  syntax match formatPlace contained /%[-+#0]*[0-9*]*\%(\.[0-9*]\+\)\=\%(hh\|ll\|[hlLzjt]\)\=[[:alpha:]%]/
  syntax cluster inString add=formatPlace
  highlight default link formatPlace SpecialChar
endfunction

function vigrid#syntax#numbers() abort
  syntax match Number /\<\%(0[xX]\x[[:xdigit:]_]*\|\d[0-9_]*\%(\.\d[0-9_]*\)\=\%([eE][-+]\=\d\+\)\=\)\w*/
endfunction

" Keywords that are followed by the name of the function or the type that they define.
function vigrid#syntax#definitions(functions, types = '') abort
  execute 'syntax keyword Keyword skipwhite nextgroup=definedFunction' a:functions
  syntax match definedFunction contained /\h[[:alnum:]_.:]*[?!]\=/
  highlight default link definedFunction Function
  if a:types != ''
    execute 'syntax keyword Keyword skipwhite nextgroup=definedType' a:types
    syntax match definedType contained /\h\w*/
    highlight default link definedType Type
  endif
endfunction

" Calls, numbers, strings, character constants, both kinds of C comment, and folds between braces.
function vigrid#syntax#like_c() abort
  syntax match Function /\<\h\w*\ze(/
  syntax match Constant /\<\u[0-9A-Z_]\{2,}\>/
  syntax region braces transparent fold start=/{/ end=/}/
  call vigrid#syntax#numbers()
  call vigrid#syntax#strings(['"'])
  syntax match Character /'\%([^'\\]\|\\.[^']*\)'/
  call vigrid#syntax#comments('//', ['/\*', '\*/'])
endfunction

" Makes the items of the syntax {name} the cluster `@{name}`.
function vigrid#syntax#embed(name) abort
  unlet! b:current_syntax
  execute 'syntax include @' .. a:name 'syntax/' .. a:name .. '.vim'
  unlet! b:current_syntax
endfunction

" Gives each group in the words of {links} the colours of its key.
function vigrid#syntax#link(links) abort
  for [target, groups] in items(a:links)
    for group in split(groups)
      execute 'highlight default link' group target
    endfor
  endfor
endfunction
