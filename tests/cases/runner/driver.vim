" Goes through the cases that process.rs has laid out, in Vim and in vigrid alike.
" Each step types the call of the next, so that a case's keys are typed as a user's are.

let s:root = getcwd()
let s:rows = readfile('cases')
let s:number = -1
" Vim would wait a second for the user to read an error.
call test_override('ui_delay', 1)

function s:Type(keys, then)
  call feedkeys(a:keys . "\<Cmd>call " . expand('<SID>') . a:then . "()\<CR>", 't')
endfunction

function s:Start()
  let s:number += 1
  if s:number == len(s:rows)
    noautocmd qall!
  elseif s:number > 0
    silent! call s:ClearUp()
  endif
  let s:path = s:root . '/' . s:number
  let [line, col, s:listens, keys] = matchlist(s:rows[s:number], '\v(\d+) (\d+) (\d) (.*)')[1:4]
  set nomore
  call chdir(s:path)
  if filereadable('text')
    silent edit text
    call cursor(line, col)
  endif
  let [s:report, s:before, s:said, v:errmsg] = [[], getline(1, '$'), '', '']
  if s:listens
    redir => s:said
  endif
  try
    execute 'source' s:path . '.vim'
  catch
    call Case_caught()
  endtry
  let v:errmsg = ''
  let keys = substitute(escape(keys, '\"'), '<\a[^<> ]\+>\|<\a-<>', '\\&', 'g')
  call s:Type(eval('"' . keys . '"'), 'Look')
endfunction

function s:Look()
  if s:listens
    redir END
  endif
  if v:errmsg != ''
    call s:Report(v:errmsg)
  endif
  execute 'source' s:path . '.look'
  call writefile(s:report, s:path . '.result')
  noautocmd call s:Quieten()
  call s:Type("\<C-\>\<C-N>", 'Start')
endfunction

function s:Quieten()
  set eventignore=all noinsertmode langmap=
  mapclear | mapclear! | lmapclear | abclear
  call timer_stopall()
endfunction

function s:ClearUp()
  call popup_clear(1)
  for group in getcompletion('', 'augroup')
    execute 'autocmd!' group
  endfor
  autocmd!
  tabnew | tabonly! | argglobal | %argdelete
  %bwipeout!
  set all& lines=24 columns=80
  comclear
  for name in keys(g:)
    execute 'unlet g:' . name
  endfor
  for name in getcompletion('[A-Z]', 'function')
    if name !~# '^Case_'
      execute 'delfunction' matchstr(name, '[^(]*')
    endif
  endfor
  for name in split('abcdefghijklmnopqrstuvwxyz0123456789-/', '\zs')
    call setreg(name, [])
  endfor
  for name in [':', '/', '=', '@']
    call histdel(name)
  endfor
  call map(prop_type_list(), 'prop_type_delete(v:val)')
  call sign_undefine()
  call setqflist([], 'f')
  delmarks A-Z
  clearjumps
  messages clear
  redraw!
endfunction

function s:Report(line)
  let shown = substitute(a:line, '\V' . s:path, '$CASE', 'g')
  let shown = substitute(shown, '<SNR>\d\+_', '<SNR>_', 'g')
  call add(s:report, join(map(split(shown, "\t", 1), 'strtrans(v:val)'), "\t"))
endfunction

function Case_caught()
  call s:Report(substitute(v:exception, '^Vim\((\w*)\)\=:', '', ''))
endfunction

function Case_value(value)
  call s:Report(string(a:value))
endfunction

function Case_said()
  call s:Report(join(uniq(split(s:said, "\n")), '⏎'))
endfunction

function Case_default()
  if s:report == [] || s:before != [''] || getline(1, '$') != ['']
    call Case_text()
  endif
endfunction

function Case_text()
  let lines = getline(1, '$')
  let [at, cut] = [line('.') - 1, col('.') - 1]
  let lines[at] = strpart(lines[at], 0, cut) . '‸' . strpart(lines[at], cut)
  let [same, ending] = [0, 0]
  while same < len(s:before) - 1 && lines[same] ==# s:before[same]
    let same += 1
  endwhile
  while same + ending < len(s:before) - 1 && lines[-1 - ending] ==# s:before[-1 - ending]
    let ending += 1
  endwhile
  let last = len(s:before) - ending
  let range = (same + 1) . (last > same + 1 ? '-' . last : '')
  let mode = mode(1) ==# 'n' ? '' : ' [' . mode(1) . ']'
  call s:Report(range . ': ' . join(lines[same : -1 - ending], '⏎') . mode)
endfunction

function Case_screen()
  redraw
  let [shown, times] = ['', 0]
  for row in range(1, &lines + 1)
    let cells = join(map(range(1, &columns), 'screenstring(row, v:val)'), '')
    let cells = row > &lines ? '' : '│' . substitute(cells, ' *$', '', '')
    if cells !=# shown && times > 0
      call s:Report(shown . (times > 1 ? ' ×' . times : ''))
      let times = 0
    endif
    let [shown, times] = [cells, times + 1]
  endfor
endfunction

call s:Type('', 'Start')
