" Indenting by brackets, and by the lines that open and close a block.

" How far up an open bracket is looked for.
let s:reach = 200

function s:Begin(settings) abort
  if !exists('b:did_indent')
    let b:did_indent = 1
    let b:undo_indent = 'setlocal autoindent< cindent< cinoptions< indentexpr< indentkeys<'
    execute 'setlocal autoindent' a:settings
  endif
endfunction

function vigrid#indent#like_c(cinoptions = '') abort
  call s:Begin('cindent cinoptions=' .. a:cinoptions)
endfunction

" The keys of {rules} are patterns for a line without its indent and its comment:
"   opens      the next line gets one level more
"   closes     this line gets one level less
"   leaves     the next line gets one level less
"   continues  this line goes on the statement above
"   unfinished the next line goes on this statement
" {rules}.words are those that indent the line again when they are typed. With {rules}.aligns, what is
" in brackets lines up with the first item. Without {rules}.brackets set to 0, brackets count.
function vigrid#indent#by(rules = {}) abort
  let never = '\%$.'
  let b:indent_rules = extend(#{opens: never, closes: never, leaves: never, continues: never, unfinished: never,
        \ words: '', aligns: 0, brackets: 1}, a:rules)
  let keys = map(split(b:indent_rules.words), '",0=" .. v:val')->join('')
  call s:Begin('indentexpr=vigrid#indent#of(v:lnum) indentkeys=o,O,!^F,0},0),0]' .. keys)
endfunction

function s:Group(line, column) abort
  return synIDattr(synIDtrans(synID(a:line, a:column, 1)), 'name')
endfunction

" Whether a place is in a comment or a string, as far as the syntax tells.
function s:IsText(line, column) abort
  return s:Group(a:line, a:column) =~# '^\%(Comment\|Constant\)$'
        \ && synIDattr(synID(a:line, a:column, 1), 'name') !~# 'Number\|^Constant'
endfunction

" The line without its indent and without a comment at its end.
function s:Code(line) abort
  let leader = trim(matchstr(&commentstring, '.*\ze%s'))
  let text = trim(getline(a:line))
  return leader == '' ? text : trim(substitute(text, '\V\%(\^\|\s\)' .. escape(leader, '\') .. '\[^"'']\*\$', '', ''))
endfunction

" The innermost bracket that is open at the start of a line, or [0, 0].
function s:Bracket(line) abort
  if !b:indent_rules.brackets
    return [0, 0]
  endif
  call cursor(a:line, 1)
  return searchpairpos('[[({]', '', '[])}]', 'bnW', {-> s:IsText(line('.'), col('.'))}, max([1, a:line - s:reach]))
endfunction

" The line on which the statement or item begins that {line} is part of, inside {bracket}.
function s:Start(line, bracket) abort
  let line = a:line
  while line > a:bracket[0] && line > a:line - s:reach
    let [inner, above] = [s:Bracket(line), prevnonblank(line - 1)]
    if inner != a:bracket && inner[0] > 0
      let line = inner[0]
    elseif above > a:bracket[0] && s:Continues(above, line)
      let line = above
    else
      break
    endif
  endwhile
  return line
endfunction

function s:Continues(above, line) abort
  return s:Code(a:line) =~# b:indent_rules.continues || s:Code(a:above) =~# b:indent_rules.unfinished
endfunction

function vigrid#indent#of(line) abort
  let [rules, above, code] = [b:indent_rules, prevnonblank(a:line - 1), s:Code(a:line)]
  if above == 0
    return 0
  elseif s:IsText(a:line, 1) && s:IsText(above, max([1, len(getline(above))])) && getline(a:line) =~ '\S'
        \ && synID(a:line, 1, 1) == synID(above, len(getline(above)), 1) && code != ''
    " The lines of a long string or comment stay as they are.
    return -1
  endif
  let bracket = s:Bracket(a:line)
  let is_aligned = rules.aligns && bracket[0] > 0 && len(s:Code(bracket[0])) + match(getline(bracket[0]), '\S') > bracket[1]
  if is_aligned
    return virtcol(bracket)
  elseif bracket[0] > 0 && code =~ '^[])}]'
    return indent(s:Opener(bracket))
  endif
  let start = s:Start(above, bracket)
  let steps = -(code =~# rules.closes)
  if start <= bracket[0]
    return indent(s:Opener(bracket)) + (steps + 1) * shiftwidth()
  endif
  let opens = s:Code(above) =~# rules.opens || s:Code(start) =~# rules.opens && start != above && !rules.aligns
  if opens || s:Continues(above, a:line)
    let steps += 1
  elseif s:Code(start) =~# rules.leaves
    let steps = -1
  endif
  let wanted = max([0, indent(start) + steps * shiftwidth()])
  " Where no word ends a block, only the user knows that one has ended.
  return rules.aligns && !opens && bracket[0] == 0 && code != '' && indent(a:line) < wanted && steps <= 0 ? -1 : wanted
endfunction

" The line whose indent the contents of a bracket go by: its own, or the one on which the brackets
" opened that close just before it, as in `) {`.
function s:Opener(bracket) abort
  let before = getline(a:bracket[0])[: a:bracket[1] - 1]
  let closes = count(before, ')') > count(before, '(')
  return closes ? max([1, s:Bracket(a:bracket[0])[0]]) : a:bracket[0]
endfunction
