" The window of :options, which lists each option as the command that sets it.

function s:Line(name) abort
  return 'set ' .. escape(trim(execute('set ' .. a:name .. '?')), ' \|"')
endfunction

function s:Apply() abort
  let [line, own] = [getline('.'), win_getid()]
  if line !~# '^set \l'
    return
  endif
  let name = matchstr(line, '^set \%(no\)\=\zs\l\+')
  wincmd p
  try
    execute line =~ '=' ? line : 'set inv' .. name
    let line = s:Line(name)
  finally
    call win_gotoid(own)
  endtry
  call setline('.', line)
endfunction

let s:names = filter(getcompletion('', 'option'), {_, name -> exists('+' .. name)})
let s:lines = map(s:names, {_, name -> s:Line(name)})
new
setlocal buftype=nofile bufhidden=wipe nobuflisted noswapfile filetype=vim keywordprg=:help
call setline(1, ['" Change a value and press <CR> to set it. <CR> turns a flag on or off.', ''] + s:lines)
unlet s:names s:lines
nnoremap <buffer> <CR> <Cmd>call <SID>Apply()<CR>
inoremap <buffer> <CR> <Esc><Cmd>call <SID>Apply()<CR>
