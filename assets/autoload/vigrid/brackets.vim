" Finding the partner of the bracket at the cursor.

function vigrid#brackets#hide() abort
  if exists('w:bracket_match')
    silent! call matchdelete(remove(w:, 'bracket_match'))
  endif
endfunction

function s:IsText() abort
  return synIDattr(synID(line('.'), col('.'), 1), 'name') =~? 'string\|comment\|character'
endfunction

function vigrid#brackets#show() abort
  call vigrid#brackets#hide()
  let [brackets, here] = [split(&matchpairs, '.\zs[:,]'), [line('.'), col('.')]]
  if here[1] > &synmaxcol && &synmaxcol > 0
    return
  endif
  let text = getline('.')
  let at = index(brackets, strpart(text, here[1] - 1, 1, 1))
  if at < 0 && mode() ==# 'i' && here[1] > 1
    let [at, here[1]] = [index(brackets, text[here[1] - 2]), here[1] - 1]
  endif
  if at < 0 || pumvisible()
    return
  endif
  let [open, close] = map(brackets[at / 2 * 2 : at / 2 * 2 + 1], '"\\V" .. escape(v:val, "\\")')
  let view = winsaveview()
  call cursor(here)
  let in_text = s:IsText()
  let partner = searchpairpos(open, '', close, at % 2 ? 'bnW' : 'nW', {-> s:IsText() != in_text},
        \ line(at % 2 ? 'w0' : 'w$'), 30)
  call winrestview(view)
  if partner[0] > 0
    let w:bracket_match = matchaddpos('MatchParen', [here, partner])
  endif
endfunction
