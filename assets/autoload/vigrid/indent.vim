" Indenting by the lines that open and close a block.

" One level more after a line that matches {opens}, and one less for a line that matches {closes}.
" Brackets at the end and the start of a line count too.
function vigrid#indent#by(opens = '', closes = '') abort
  let b:indent_opens = '[[({]$' .. (a:opens == '' ? '' : '\|' .. a:opens)
  let b:indent_closes = '^[])}]' .. (a:closes == '' ? '' : '\|' .. a:closes)
  setlocal autoindent indentexpr=vigrid#indent#of(v:lnum) indentkeys=o,O,!^F,0},0),0],e,0=end,0=fi,0=done,0=esac,0=</
  let b:undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'
endfunction

" The line without its indent and without a comment at its end.
function s:Code(line) abort
  let leader = trim(matchstr(&commentstring, '.*\ze%s'))
  let text = trim(getline(a:line))
  return leader == '' ? text : trim(substitute(text, '\V\%(\^\|\s\)' .. escape(leader, '\') .. '\[^"'']\*\$', '', ''))
endfunction

function vigrid#indent#of(line) abort
  let above = prevnonblank(a:line - 1)
  let steps = (s:Code(above) =~# b:indent_opens) - (s:Code(a:line) =~# b:indent_closes)
  return above == 0 ? 0 : max([0, indent(above) + steps * shiftwidth()])
endfunction
