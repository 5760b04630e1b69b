" Indenting of HTML and XML, by the elements that are open.

let s:name = '\h[[:alnum:]_:.-]*'
let s:inside_tag = '\_[^<>]*'

" How far up the start of a tag or of an element is looked for.
let s:reach = 3000

" {empty} names the elements that have no end tag, and {code} those that hold a language with brackets.
function vigrid#indent#markup#begin(empty = '', code = '') abort
  if !exists('b:did_indent')
    call vigrid#indent#by()
    let b:indent_elements = #{empty: split(a:empty), code: split(a:code)}
    setlocal indentexpr=vigrid#indent#markup#of(v:lnum) indentkeys+=<>>
  endif
endfunction

" The line of the tag that is unfinished where {line} begins, or 0.
function s:TagAround(line) abort
  call cursor(a:line, 1)
  let [line, column] = searchpos('[<>]', 'bW', max([1, a:line - s:reach]))
  return line > 0 && getline(line)[column - 1 :] =~ '^<' .. s:name ? line : 0
endfunction

" The line on which the element {name} begins that is open at a place, or 0.
function s:Opening(name, line, column) abort
  call cursor(a:line, a:column)
  let name = '\V' .. a:name .. '\m[[:alnum:]_:.-]\@!'
  let opening = '<' .. name .. '\%(' .. s:inside_tag .. '/>\)\@!'
  return searchpair(opening, '', '</' .. name, 'bW', '', max([1, a:line - s:reach]))
endfunction

" The line of the start tag of the code that {line} is in, or 0.
function s:CodeAround(line) abort
  if empty(b:indent_elements.code)
    return 0
  endif
  call cursor(a:line, 1)
  let names = '\%(' .. join(b:indent_elements.code, '\|') .. '\)\>'
  let [line, column] = searchpos('\c</\=' .. names, 'bW', max([1, a:line - s:reach]))
  return line > 0 && getline(line)[column] != '/' ? line : 0
endfunction

" The indent for what comes after the lines from {first} to {last}, which hold whole tags.
function s:After(first, last) abort
  let text = join(getline(a:first, a:last), "\n")->substitute('<!--.\{-}-->', {it -> repeat(' ', len(it[0]))}, 'g')
  let [base, open, at] = [a:first, [], 0]
  while 1
    let [tag, from, at] = matchstrpos(text, '</\=' .. s:name .. '[^<>]*>', at)
    if from < 0
      return indent(base) + (empty(open) ? 0 : shiftwidth())
    endif
    let name = matchstr(tag, s:name)
    if tag[1] != '/'
      let open = tag =~ '/>$' || index(b:indent_elements.empty, name, 0, 1) >= 0 ? open : [name] + open
    elseif index(open, name) >= 0
      let open = open[index(open, name) + 1 :]
    else
      let before = split(strpart(text, 0, from), "\n", 1)
      let [base, open] = [s:Opening(name, a:first + len(before) - 1, len(before[-1]) + 1) ?? base, []]
    endif
  endwhile
endfunction

function vigrid#indent#markup#of(line) abort
  let last = prevnonblank(a:line - 1)
  let [closed, _, end] = matchstrpos(getline(a:line), '^\s*</\zs' .. s:name)
  let opening = closed == '' ? 0 : s:Opening(closed, a:line, end - len(closed) - 1)
  if last == 0 || opening > 0
    return last == 0 ? 0 : indent(opening)
  endif
  let code = s:CodeAround(a:line)
  if code > 0 && code < last
    return vigrid#indent#of(a:line)
  endif
  let tag = s:TagAround(a:line)
  if tag > 0
    return indent(tag) + (getline(a:line) =~ '^\s*/\=>' ? 0 : shiftwidth())
  endif
  return s:After(s:TagAround(last) ?? last, last)
endfunction
