" Indenting by brackets, and by the lines that open and close a block.

" How far up an open bracket is looked for.
let s:reach = 3000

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
"   document   matches the word that ends a here-document, in the line that begins it
" {rules}.words are those that indent the line again when they are typed. With {rules}.aligns, what is
" in brackets lines up with the first item. Without {rules}.brackets set to 0, brackets count.
function vigrid#indent#by(rules = {}) abort
  if exists('b:did_indent')
    return
  endif
  let never = '\%$.'
  let b:indent_rules = extend(#{opens: never, closes: never, leaves: never, continues: never, unfinished: never,
        \ document: '', words: '', aligns: 0, brackets: 1}, a:rules)
  let keys = map(split(b:indent_rules.words), '",0=" .. v:val')->join('')
  call s:Begin('indentexpr=vigrid#indent#of(v:lnum) indentkeys=o,O,!^F,0},0),0]' .. keys)
endfunction

" Whether a place is in a comment or a string, as far as the syntax tells.
function s:IsText(line, column) abort
  return synIDattr(synID(a:line, a:column, 1), 'name') =~? 'comment\|string\|char\|value'
endfunction

" The line without its indent and without a comment at its end.
function s:Code(line) abort
  let leader = trim(matchstr(&commentstring, '.*\ze%s'))
  let text = trim(getline(a:line))
  return leader == '' ? text : trim(substitute(text, '\V\%(\^\|\s\)' .. escape(leader, '\') .. '\[^"'']\*\$', '', ''))
endfunction

" The columns of the brackets in a line, the last first.
function s:Brackets(line) abort
  let [text, columns] = [getline(a:line), []]
  let column = b:indent_rules.brackets ? matchend(text, '[][(){}]') : -1
  while column > 0
    if !s:IsText(a:line, column)
      call insert(columns, column)
    endif
    let column = matchend(text, '[][(){}]', column)
  endwhile
  return columns
endfunction

" Goes up from {line} until each bracket that closes on the way, and {depth} more, has been opened.
" Gives that line, and the place of the last bracket that stays open, if any.
function s:Item(line, depth = 0) abort
  let [depth, open] = [a:depth, []]
  for line in range(a:line, max([1, a:line - s:reach]), -1)
    for column in s:Brackets(line)
      if stridx(')]}', getline(line)[column - 1]) >= 0
        let depth += 1
      elseif depth > 0
        let depth -= 1
      elseif empty(open)
        let open = [line, column]
      endif
    endfor
    if depth == 0
      return [line, open]
    endif
  endfor
  return [a:line, []]
endfunction

function s:Continues(above, line) abort
  return s:Code(a:line) =~# b:indent_rules.continues || s:Code(a:above) =~# b:indent_rules.unfinished
endfunction

" The line on which the statement begins that goes on in {line}.
function s:Start(line) abort
  let [line, above] = [a:line, prevnonblank(a:line - 1)]
  while above > 0 && s:Continues(above, line)
    let [first, open] = s:Item(above)
    if !empty(open)
      break
    endif
    let [line, above] = [first, prevnonblank(first - 1)]
  endwhile
  return line
endfunction

" The indent by which the contents of a bracket go that opens in the item at {line}.
function s:Around(line) abort
  return indent(s:Code(a:line) =~ '^\.' ? a:line : s:Start(a:line))
endfunction

" The last line above {line} that does not start inside a long string or comment.
function s:Above(line) abort
  let above = prevnonblank(a:line - 1)
  while above > 1 && s:IsInsideText(above)
    let above = prevnonblank(above - 1)
  endwhile
  return above
endfunction

function s:IsInsideText(line) abort
  let ends_above = synstack(a:line - 1, col([a:line - 1, '$']))
  return !empty(ends_above) && ends_above == synstack(a:line, 1)[: len(ends_above) - 1]
        \ && synIDattr(ends_above[-1], 'name') =~? 'comment\|string' && s:Code(a:line) != ''
        \ && s:Code(a:line - 1) ==# trim(getline(a:line - 1))
endfunction

" The line that begins the here-document which {line} is in or ends, or 0.
function s:Document(line) abort
  call cursor(a:line, 1)
  let start = b:indent_rules.document == '' ? 0 : search(b:indent_rules.document, 'bW', max([1, a:line - s:reach]))
  let word = matchstr(s:Code(start), b:indent_rules.document)
  return start > 0 && word != '' && match(getline(start + 1, a:line - 1), '^\t*' .. word .. '$') < 0 ? start : 0
endfunction

function vigrid#indent#of(line) abort
  let [rules, code, last] = [b:indent_rules, s:Code(a:line), prevnonblank(a:line - 1)]
  let document = last == 0 ? 0 : s:Document(last)
  let last = document ?? last
  if last == 0 || s:Document(a:line) || !document && s:IsInsideText(a:line)
    return last == 0 ? 0 : -1
  elseif rules.brackets && code =~ '^[])}]'
    return s:Around(s:Item(last, 1)[0])
  endif
  let steps = -(code =~# rules.closes)
  let [first, open] = s:Item(last)
  if !empty(open)
    let has_first_item = len(s:Code(open[0])) + match(getline(open[0]), '\S') > open[1]
    return rules.aligns && has_first_item ? virtcol(open) : s:Around(first) + (steps + 1) * shiftwidth()
  endif
  let start = s:Start(s:Above(first + 1))
  let opens = s:Code(last) =~# rules.opens || !rules.aligns && s:Code(start) =~# rules.opens
  if opens || s:Continues(last, a:line)
    let steps += 1
  elseif s:Code(start) =~# rules.leaves
    let steps = rules.aligns ? -1 : steps - 1
  endif
  let wanted = max([0, indent(start) + steps * shiftwidth()])
  " Where no word ends a block, only the user knows that one has ended.
  return rules.aligns && steps <= 0 && getline(a:line) =~ '\S' && indent(a:line) < wanted ? -1 : wanted
endfunction
