" Debugging with gdb: `:packadd termdebug`, then `:Termdebug PROGRAM`.
"
" The user talks to gdb in one window and to the program in another. The editor follows along
" through gdb's machine interface, on a hidden terminal of its own or, in prompt mode, on pipes.
if exists(':Termdebug') == 2
  finish
endif
let s:cpo = &cpo
set cpo&vim

command -nargs=* -complete=file -bang Termdebug call s:Start(<bang>0, [<f-args>], [])
command -nargs=+ -complete=file -bang TermdebugCommand call s:Start(<bang>0, [<f-args>][: 0], [<f-args>][1 :])

highlight default debugPC term=reverse ctermbg=lightblue guibg=lightblue ctermfg=black guifg=black
highlight default debugBreakpoint term=reverse ctermbg=red guibg=red ctermfg=white guifg=white
highlight default debugBreakpointDisabled term=reverse ctermbg=gray guibg=gray
call sign_define('debugPC', #{linehl: 'debugPC'})

" Each with its attributes and what it runs. They exist while gdb does.
let s:commands = {
      \ 'Run': ['-nargs=*', 'call s:Run(<q-args>)'],
      \ 'Arguments': ['-nargs=*', 'call s:Ask("-exec-arguments " .. <q-args>)'],
      \ 'Break': ['-nargs=?', 'call s:Break("break", <q-args>)'],
      \ 'Tbreak': ['-nargs=?', 'call s:Break("tbreak", <q-args>)'],
      \ 'Clear': ['', 'call s:Clear()'],
      \ 'Step': ['', 'call s:Ask("-exec-step")'],
      \ 'Over': ['', 'call s:Ask("-exec-next")'],
      \ 'Until': ['', 'call s:Ask("-exec-until " .. s:Quoted(s:Here()))'],
      \ 'Finish': ['', 'call s:Ask("-exec-finish")'],
      \ 'Continue': ['', 'call s:Ask("-exec-continue")'],
      \ 'Stop': ['', 'call s:Interrupt()'],
      \ 'Evaluate': ['-range -nargs=*', 'call s:Evaluate(<range>, <q-args>)'],
      \ 'Frame': ['-nargs=*', 'call s:ChangeFrame("frame " .. <q-args>)'],
      \ 'Up': ['-count=1', 'call s:ChangeFrame("up <count>")'],
      \ 'Down': ['-count=1', 'call s:ChangeFrame("down <count>")'],
      \ 'Gdb': ['', 'call win_gotoid(s:gdb_window)'],
      \ 'Program': ['', 'call win_gotoid(s:program_window)'],
      \ 'Source': ['', 'call s:GoToSource()'],
      \ 'Asm': ['', 'call s:OpenPane("Termdebug-asm-listing")'],
      \ 'Var': ['', 'call s:OpenPane("Termdebug-variables-listing")'],
      \ 'Winbar': ['', 'call s:AddBar()'],
      \ }
let s:buttons = [['Step', 'Step'], ['Next', 'Over'], ['Finish', 'Finish'], ['Cont', 'Continue'],
      \ ['Stop', 'Stop'], ['Eval', 'Evaluate']]
let s:popup_items = [['Set\ breakpoint', 'Break'], ['Clear\ breakpoint', 'Clear'], ['Run\ until', 'Until'],
      \ ['Evaluate', 'Evaluate']]
let s:active = 0

" From g:termdebug_config, or else from the older variable.
function s:Setting(key, variable, default)
  return get(get(g:, 'termdebug_config', {}), a:key, get(g:, a:variable, a:default))
endfunction

function s:Complain(text)
  echohl ErrorMsg | echomsg a:text | echohl None
endfunction

function s:Announce(event)
  if exists('#User#' .. a:event)
    execute 'doautocmd <nomodeline> User' a:event
  endif
endfunction

function s:Quoted(text)
  return '"' .. a:text->escape('\"')->substitute("\n", '\\n', 'g') .. '"'
endfunction

function s:Here()
  return "'" .. expand('%:p') .. "':" .. line('.')
endfunction

" The fields of a record of the machine interface, as a dictionary. Its strings are escaped as
" Vim's are, and nothing but strings and names reaches eval().
function s:Fields(record)
  let Token = {found -> found[1] != '' ? string(found[1]) .. ':' : found[0] =~ '^\%(".\|[][{},]\)' ? found[0] : ''}
  let listed = substitute(a:record, '\v"%([^"\\]|\\.)*"|([-[:alnum:]_]+)\=|.', Token, 'g')
  try
    return eval('{' .. listed .. '}')
  catch
    return {}
  endtry
endfunction

function s:Start(runs, files, arguments)
  let command = s:Setting('command', 'termdebugger', 'gdb')
  let command = type(command) == v:t_list ? copy(command) : [command]
  if s:active
    return s:Complain('Terminal debugger already running, cannot run two')
  elseif !executable(command[0])
    return s:Complain('Cannot execute debugger program "' .. command[0] .. '"')
  endif
  call s:Announce('TermdebugStartPre')
  let [s:active, s:unread, s:asked, s:takers, s:breakpoints, s:answers] = [1, '', 0, {}, {}, 0]
  let [s:source_window, s:program_window, s:helpers, s:bars] = [win_getid(), 0, [], []]
  let s:saved = #{mapping: maparg('K', 'n', 0, 1), balloons: [&balloonexpr, &ballooneval], columns: &columns}
  let wide = s:Setting('wide', 'termdebug_wide', 0)
  let &columns = max([&columns, wide])
  let command += ['-quiet', '-iex', 'set pagination off', '-iex', 'set mi-async on']
  if s:Setting('use_prompt', 'termdebug_use_prompt', has('win32'))
    call s:StartPrompt(command + a:files, wide > 0)
  else
    call s:StartTerminals(command, a:files, wide > 0)
  endif
  call s:Install()
  if !empty(a:arguments)
    call s:Ask('-exec-arguments ' .. join(a:arguments))
  endif
  if s:Setting('disasm_window', 'termdebug_disasm_window', 0)
    Asm
  endif
  if s:Setting('variables_window', 'termdebug_variables_window', 0)
    Var
  endif
  call win_gotoid(a:runs ? s:source_window : s:gdb_window)
  if a:runs
    call s:Run('')
  endif
  call s:Announce('TermdebugStartPost')
endfunction

function s:StartTerminals(command, files, beside)
  let program = term_start('NONE', #{term_name: 'debugged program', vertical: a:beside, norestore: 1})
  let s:program_window = win_getid()
  let link = term_start('NONE', #{term_name: 'gdb communication', hidden: 1, norestore: 1,
        \ out_cb: function('s:Receive')})
  let s:channel = job_getchannel(term_getjob(link))
  let options = ['-tty', term_gettty(program), '-iex', 'new-ui mi ' .. term_gettty(link)]
  let s:gdb = term_start(a:command + options + a:files, #{term_kill: 'term', norestore: 1,
        \ exit_cb: function('s:End')})
  let [s:gdb_window, s:job, s:helpers] = [win_getid(), term_getjob(s:gdb), [program, link, s:gdb]]
  " What is sent before gdb has taken the terminal over would be lost.
  for _ in range(1000)
    if s:answers || job_status(s:job) != 'run'
      break
    endif
    sleep 10m
  endfor
  call setbufvar(s:gdb, '&filetype', 'termdebug')
endfunction

function s:StartPrompt(command, beside)
  execute a:beside ? 'vnew' : 'new' 'gdb'
  setlocal buftype=prompt noswapfile
  let [s:gdb, s:gdb_window, s:helpers] = [bufnr(), win_getid(), [bufnr()]]
  call prompt_setprompt(s:gdb, 'gdb> ')
  call prompt_setcallback(s:gdb, function('TermDebugSendCommand'))
  call prompt_setinterrupt(s:gdb, function('s:Interrupt'))
  let s:job = job_start(a:command[: 0] + ['--interpreter=mi2'] + a:command[1 :],
        \ #{mode: 'raw', callback: function('s:Receive'), exit_cb: function('s:End')})
  let s:channel = job_getchannel(s:job)
  startinsert
endfunction

function s:Install()
  for [name, definition] in items(s:commands)
    execute 'command!' definition[0] name definition[1]
  endfor
  if s:Setting('map_K', 'termdebug_map_K', 1)
    nnoremap K <Cmd>Evaluate<CR>
  endif
  if s:Setting('popup', 'termdebug_popup', 1)
    anoremenu 1.200 PopUp.-debug- <Nop>
    for [label, name] in s:popup_items
      execute 'anoremenu 1.210 PopUp.' .. label '<Cmd>' .. name .. '<CR>'
    endfor
  endif
  set balloonexpr=TermDebugBalloonExpr() ballooneval
  if s:Setting('winbar', 'termdebug_winbar', 1)
    call win_execute(s:source_window, 'Winbar')
  endif
  augroup termdebug
    autocmd BufRead * call s:ShowBreakpoints()
  augroup END
endfunction

function s:AddBar()
  for [label, name] in s:buttons
    execute 'nnoremenu WinBar.' .. label ':' .. name .. '<CR>'
  endfor
  call add(s:bars, win_getid())
endfunction

function s:End(...)
  call s:Announce('TermdebugStopPre')
  let s:active = 0
  autocmd! termdebug
  for name in keys(s:commands)
    silent! execute 'delcommand' name
  endfor
  for window in s:bars
    call win_execute(window, 'silent! aunmenu WinBar')
  endfor
  for label in ['-debug-'] + s:popup_items->mapnew('v:val[0]')
    silent! execute 'aunmenu PopUp.' .. label
  endfor
  if maparg('K', 'n') == '<Cmd>Evaluate<CR>'
    nunmap K
    silent! call mapset('n', 0, s:saved.mapping)
  endif
  call sign_unplace('TermDebug')
  for buffer in s:helpers
    silent! execute 'bwipeout!' buffer
  endfor
  let [&balloonexpr, &ballooneval] = s:saved.balloons
  let &columns = s:saved.columns
  stopinsert
  call s:Announce('TermdebugStopPost')
endfunction

" Sends a command of the machine interface. A function that follows gets the fields of its answer.
function s:Ask(command, ...)
  let s:asked += 1
  let s:takers[s:asked] = get(a:, 1, {_ -> 0})
  call ch_sendraw(s:channel, s:asked .. a:command .. "\n")
endfunction

" Runs a command as if it were typed to gdb.
function TermDebugSendCommand(command)
  if getbufvar(s:gdb, '&buftype') == 'prompt'
    call s:Ask('-interpreter-exec console ' .. s:Quoted(a:command))
  else
    call term_sendkeys(s:gdb, "\<C-U>" .. a:command .. "\r")
  endif
endfunction

function s:Print(text)
  if getbufvar(s:gdb, '&buftype') == 'prompt'
    call appendbufline(s:gdb, len(getbufline(s:gdb, 1, '$')) - 1, split(a:text, "\n"))
    call setbufvar(s:gdb, '&modified', 0)
  endif
endfunction

function s:Receive(_, text)
  let lines = split(s:unread .. a:text, "\r*\n", 1)
  let s:unread = remove(lines, -1)
  for line in lines
    let [_, number, kind, record; _] = matchlist(line, '^\(\d*\)\([*=^][-a-z]\+\),\=\(.*\)') ?? repeat([''], 4)
    if line =~ '^(gdb)'
      let s:answers = 1
    elseif !empty(kind)
      call s:Follow(number, kind, s:Fields(record))
    elseif line !~ '^&"'
      call s:Print(line =~ '^[~@]"' ? get(s:Fields('text=' .. line[1 :]), 'text', '') : line)
    endif
  endfor
endfunction

function s:Follow(number, kind, fields)
  if a:kind[0] == '^'
    let Taker = has_key(s:takers, a:number) ? remove(s:takers, a:number) : {_ -> 0}
    if Taker(a:fields) isnot v:true && a:kind == '^error'
      call s:Print(a:fields.msg)
      call s:Complain(a:fields.msg)
    endif
  elseif a:kind == '*stopped' || a:kind == '=thread-selected'
    call s:ShowFrame(get(a:fields, 'frame', {}))
  elseif a:kind == '*running'
    call sign_unplace('TermDebug', #{id: 1})
  elseif a:kind =~ '^=breakpoint-\%(created\|modified\)'
    call s:NoteBreakpoint(a:fields)
  elseif a:kind == '=breakpoint-deleted'
    call s:ForgetBreakpoint(a:fields.id)
  endif
endfunction

function s:Run(arguments)
  if !empty(a:arguments)
    call s:Ask('-exec-arguments ' .. a:arguments)
  endif
  call s:Ask('-exec-run')
endfunction

function s:Interrupt()
  call s:Ask('-exec-interrupt')
endfunction

function s:Break(command, place)
  call TermDebugSendCommand(a:command .. ' ' .. (empty(a:place) ? s:Here() : a:place))
endfunction

function s:NoteBreakpoint(fields)
  let it = get(a:fields, 'bkpt', {})
  let places = get(it, 'locations', [it])->filter('has_key(v:val, "fullname")')
  if !empty(places)
    let s:breakpoints[it.number] = #{enabled: it.enabled == 'y', places: places}
    call s:ShowBreakpoints()
  endif
endfunction

function s:ForgetBreakpoint(number)
  silent! call remove(s:breakpoints, a:number)
  call s:ShowBreakpoints()
endfunction

" The number of the loaded buffer with exactly this file, or 0.
function s:BufferOf(path)
  return get(getbufinfo(#{bufloaded: 1})->filter({_, it -> resolve(it.name) ==# resolve(a:path)}), 0, #{bufnr: 0}).bufnr
endfunction

function s:ShowBreakpoints()
  for buffer in getbufinfo(#{bufloaded: 1})
    for sign in sign_getplaced(buffer.bufnr, #{group: 'TermDebug'})[0].signs->filter('v:val.id > 1')
      call sign_unplace('TermDebug', #{buffer: buffer.bufnr, id: sign.id})
    endfor
  endfor
  let id = 1
  for [number, it] in items(s:breakpoints)
    let name = 'debugBreakpoint' .. number
    call sign_define(name, #{text: s:Setting('sign', 'termdebug_sign', len(number) > 2 ? '9+' : number),
          \ texthl: it.enabled ? 'debugBreakpoint' : 'debugBreakpointDisabled'})
    for place in it.places->copy()->filter('s:BufferOf(v:val.fullname)')
      let id += 1
      call sign_place(id, 'TermDebug', name, s:BufferOf(place.fullname), #{lnum: str2nr(place.line), priority: 110})
    endfor
  endfor
endfunction

function s:Clear()
  let IsHere = {_, place -> place.line == line('.') && s:BufferOf(place.fullname) == bufnr()}
  let numbers = keys(s:breakpoints)->filter({_, number -> !empty(s:breakpoints[number].places->copy()->filter(IsHere))})
  if empty(numbers)
    return s:Complain('No breakpoint to remove at line ' .. line('.') .. '.')
  endif
  call s:Ask('-break-delete ' .. join(numbers))
  call map(numbers, 's:ForgetBreakpoint(v:val)')
endfunction

function s:GoToSource()
  if !win_gotoid(s:source_window)
    botright new
    let s:source_window = win_getid()
    call s:AddBar()
  endif
endfunction

function s:ShowFrame(frame)
  call sign_unplace('TermDebug', #{id: 1})
  if filereadable(get(a:frame, 'fullname', ''))
    let home = win_getid()
    call s:GoToSource()
    if s:BufferOf(a:frame.fullname) != bufnr()
      execute &modified ? 'split' : 'edit' fnameescape(a:frame.fullname)
      let s:source_window = win_getid()
    endif
    call cursor(str2nr(a:frame.line), 1)
    silent! foldopen!
    call sign_place(1, 'TermDebug', 'debugPC', '%', #{lnum: line('.'), priority: 100})
    call win_gotoid(home)
  endif
  call s:UpdatePanes()
endfunction

function s:ChangeFrame(command)
  call s:Ask('-interpreter-exec console ' .. s:Quoted(a:command))
  call s:Ask('-stack-info-frame', {fields -> s:ShowFrame(get(fields, 'frame', {}))})
endfunction

function s:Evaluate(range, text)
  let expression = a:text
  if empty(expression) && a:range > 0
    let lines = getline("'<", "'>")
    let lines[-1] = lines[-1][: col("'>") - 1]
    let lines[0] = lines[0][col("'<") - 1 :]
    let expression = join(lines)
  endif
  let expression = empty(expression) ? expand('<cexpr>') : expression
  call s:Ask('-data-evaluate-expression ' .. s:Quoted(expression), function('s:ShowValue', [expression]))
endfunction

function s:ShowValue(expression, fields)
  if has_key(a:fields, 'value')
    echomsg '"' .. a:expression .. '":' a:fields.value
  endif
endfunction

function s:ShowBalloon(fields)
  call balloon_show(get(a:fields, 'value', ''))
  return v:true
endfunction

function TermDebugBalloonExpr()
  if v:beval_winid == s:source_window && !empty(v:beval_text)
    call s:Ask('-data-evaluate-expression ' .. s:Quoted(v:beval_text), function('s:ShowBalloon'))
  endif
  return ''
endfunction

function s:OpenPane(name)
  if !win_gotoid(bufwinid(a:name))
    call s:GoToSource()
    execute 'rightbelow 10split' a:name
    setlocal buftype=nofile bufhidden=wipe noswapfile nobuflisted nowrap nonumber
    call add(s:helpers, bufnr())
  endif
  call s:UpdatePanes()
endfunction

function s:UpdatePanes()
  if bufwinid('Termdebug-variables-listing') > 0
    call s:Ask('-stack-list-variables --simple-values', function('s:ShowVariables'))
  endif
  if bufwinid('Termdebug-asm-listing') > 0
    call s:Ask('-stack-info-frame', function('s:Disassemble'))
  endif
endfunction

" Gives true, since an error here only means that the program is not running.
function s:Fill(name, lines, current)
  silent call deletebufline(a:name, 1, '$')
  call setbufline(a:name, 1, a:lines)
  call win_execute(bufwinid(a:name), 'call cursor(' .. (a:current + 1) .. ', 1)')
  return v:true
endfunction

function s:ShowVariables(fields)
  let Row = {_, it -> printf('%-16s %-16s %s', get(it, 'type', ''), it.name, get(it, 'value', '{...}'))}
  let rows = [#{type: 'Type', name: 'Name', value: 'Value'}] + get(a:fields, 'variables', [])
  return s:Fill('Termdebug-variables-listing', map(rows, Row), 0)
endfunction

function s:Disassemble(fields)
  if has_key(a:fields, 'frame')
    call s:Ask('-data-disassemble -a ' .. a:fields.frame.addr .. ' -- 0', function('s:ShowCode', [a:fields.frame.addr]))
  endif
  return v:true
endfunction

function s:ShowCode(address, fields)
  let code = get(a:fields, 'asm_insns', [])
  let Row = {_, it -> printf('%2s %s <+%s>: %s', it.address == a:address ? '=>' : '', it.address, get(it, 'offset', ''), it.inst)}
  return s:Fill('Termdebug-asm-listing', mapnew(code, Row), indexof(code, {_, it -> it.address == a:address}))
endfunction

let &cpo = s:cpo
