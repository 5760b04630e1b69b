" The default menus and the toolbar.
if exists('g:did_install_default_menus')
  finish
endif
let g:did_install_default_menus = 1

" A name as one part of a menu path. Nothing in it can end the command.
function s:Label(name)
  return a:name->strtrans()->escape("\\. \t|")->substitute('&', '\&\&', 'g')
endfunction

" Unlike :silent!, this leaves v:errmsg alone.
function s:Remove(path)
  if !empty(menu_info(a:path, 'n'))
    execute 'aunmenu' a:path->escape(' ')
  endif
endfunction

function s:Save()
  execute empty(bufname()) ? 'browse confirm write' : 'confirm write'
endfunction

function s:NewWindow()
  call system(shellescape(v:progpath) .. ' -g >/dev/null 2>&1 </dev/null')
endfunction

" Runs a command on a file that the user picks.
function s:WithFile(command, title)
  let name = browse(0, a:title, '', '')
  if !empty(name)
    execute a:command fnameescape(name)
  endif
endfunction

function s:AskFor(option, prompt)
  let value = inputdialog(a:prompt, eval('&' .. a:option))
  if value =~ '^\d\+$'
    execute 'set' a:option .. '=' .. value
  endif
endfunction

an 10.310 &File.&New<Tab>:enew <Cmd>confirm enew<CR>
an 10.312 &File.New\ &Tab<Tab>:tabnew <Cmd>tabnew<CR>
an 10.314 &File.New\ &Window <Cmd>call <SID>NewWindow()<CR>
an 10.318 &File.-open- <Nop>
an 10.320 &File.&Open…<Tab>:e <Cmd>browse confirm edit<CR>
an 10.322 &File.Open\ in\ S&plit…<Tab>:sp <Cmd>browse split<CR>
an 10.324 &File.Open\ in\ Ta&b…<Tab>:tabe <Cmd>browse tabedit<CR>
an 10.335 &File.-save- <Nop>
an 10.340 &File.&Save<Tab>:w <Cmd>call <SID>Save()<CR>
an 10.350 &File.Save\ &As…<Tab>:sav <Cmd>execute 'browse confirm saveas' empty(@%) ? '.' : fnameescape(@%)<CR>
an 10.355 &File.Save\ A&ll<Tab>:wa <Cmd>confirm wall<CR>
an 10.360 &File.Re&vert<Tab>:e! <Cmd>confirm edit<CR>
for [s:label, s:name] in [['&UTF-8', 'utf-8'], ['UTF-16\ &LE', 'utf-16le'], ['UTF-16\ &BE', 'utf-16'],
      \ ['&Western', 'cp1252'], ['Latin\ &1', 'latin1'], ['Central\ &European', 'cp1250'], ['&Cyrillic', 'cp1251'],
      \ ['&Greek', 'cp1253'], ['&Turkish', 'cp1254'], ['&Japanese', 'sjis'], ['Japanese\ (EUC)', 'euc-jp'],
      \ ['&Simplified\ Chinese', 'cp936'], ['T&raditional\ Chinese', 'big5'], ['&Korean', 'euc-kr']]
  execute 'an 10.370 &File.Reopen\ with\ &Encoding.' .. s:label .. '<Tab>' .. s:name
        \ '<Cmd>confirm edit ++enc=' .. s:name .. '<CR>'
endfor
an 10.500 &File.-print- <Nop>
an 10.510 &File.Pr&int<Tab>:ha <Cmd>hardcopy<CR>
xnoremenu 10.510 &File.Pr&int<Tab>:ha :hardcopy<CR>
an 10.600 &File.-quit- <Nop>
an 10.605 &File.&Close<Tab>:bd <Cmd>confirm bdelete<CR>
an 10.610 &File.Save\ an&d\ Exit<Tab>:wqa <Cmd>confirm wqall<CR>
an 10.620 &File.E&xit<Tab>:qa <Cmd>confirm qall<CR>

an 20.310 &Edit.&Undo<Tab>u u
an 20.320 &Edit.&Redo<Tab>Ctrl-R <C-R>
an 20.330 &Edit.Rep&eat<Tab>\. .
an 20.335 &Edit.-clipboard- <Nop>
an 1.10 ToolBar.New <Cmd>confirm enew<CR>
an 1.20 ToolBar.Open <Cmd>browse confirm edit<CR>
an 1.30 ToolBar.Save <Cmd>call <SID>Save()<CR>
an 1.40 ToolBar.SaveAll <Cmd>confirm wall<CR>
an 1.42 ToolBar.Print <Cmd>hardcopy<CR>
xnoremenu 1.42 ToolBar.Print :hardcopy<CR>
an 1.45 ToolBar.-history- <Nop>
an 1.50 ToolBar.Undo u
an 1.60 ToolBar.Redo <C-R>
an 1.65 ToolBar.-clipboard- <Nop>
an 1.10 PopUp.&Undo u
an 1.15 PopUp.-clipboard- <Nop>

for [s:cut, s:copy, s:paste] in [
      \ ['20.340 &Edit.Cu&t<Tab>"+x', '20.350 &Edit.&Copy<Tab>"+y', '20.360 &Edit.&Paste<Tab>"+gP'],
      \ ['1.70 ToolBar.Cut', '1.80 ToolBar.Copy', '1.90 ToolBar.Paste'],
      \ ['1.20 PopUp.Cu&t', '1.30 PopUp.&Copy', '1.40 PopUp.&Paste']]
  execute 'xnoremenu' s:cut '"+x'
  execute 'snoremenu' s:cut '<C-G>"+x'
  execute 'xnoremenu' s:copy '"+y'
  execute 'snoremenu' s:copy '<C-G>"+y'
  execute 'nnoremenu' s:paste '"+gP'
  execute 'xnoremenu' s:paste '"+P'
  execute 'snoremenu' s:paste '<C-G>"+P'
  execute 'inoremenu' s:paste '<C-G>u<C-R><C-O>+'
  execute 'cnoremenu' s:paste '<C-R><C-R>+'
  execute 'tlnoremenu' s:paste '<C-W>"+'
endfor
xnoremenu 20.390 &Edit.&Delete<Tab>x "_x
xnoremenu 1.50 PopUp.&Delete "_x
an 20.400 &Edit.Select\ &All<Tab>ggVG <C-\><C-N>ggVG
an 1.55 PopUp.-select- <Nop>
an 1.60 PopUp.Select\ &Word <C-\><C-N>viw
an 1.70 PopUp.Select\ &Line <C-\><C-N>V
an 1.80 PopUp.Select\ Pa&ragraph <C-\><C-N>vip
an 1.90 PopUp.Select\ &All <C-\><C-N>ggVG

an 20.405 &Edit.-find- <Nop>
an 20.410 &Edit.&Find…<Tab>/ <Cmd>promptfind<CR>
an 20.420 &Edit.Find\ and\ Rep&lace…<Tab>:s <Cmd>promptrepl<CR>
an 20.425 &Edit.-settings- <Nop>
for [s:label, s:option] in [['Line\ &Numbers', 'number'], ['&Relative\ Numbers', 'relativenumber'],
      \ ['&Wrap\ Lines', 'wrap'], ['Show\ White\ &Space', 'list'], ['&Highlight\ Matches', 'hlsearch'],
      \ ['&Ignore\ Case', 'ignorecase'], ['&Expand\ Tabs', 'expandtab'], ['&Auto\ Indent', 'autoindent']]
  execute 'an 20.440 &Edit.Tog&gle.' .. s:label .. '<Tab>:set\ ' .. s:option .. '! <Cmd>set' s:option .. '!<CR>'
endfor
an 20.440 &Edit.Tog&gle.-window- <Nop>
an 20.440 &Edit.Tog&gle.&Toolbar <Cmd>execute 'set guioptions' .. (&guioptions =~# 'T' ? '-' : '+') .. '=T'<CR>
an 20.440 &Edit.Tog&gle.&Dark\ Background <Cmd>let &background = &background == 'dark' ? 'light' : 'dark'<CR>
an 20.445 &Edit.File\ &Settings.&Shift\ Width… <Cmd>call <SID>AskFor('shiftwidth', 'Columns for each level of indent')<CR>
an 20.445 &Edit.File\ &Settings.&Tab\ Width… <Cmd>call <SID>AskFor('tabstop', 'Columns for each tab')<CR>
an 20.445 &Edit.File\ &Settings.Text\ &Width… <Cmd>call <SID>AskFor('textwidth', 'Column at which lines break, or 0')<CR>
an 20.445 &Edit.File\ &Settings.-ends- <Nop>
an 20.445 &Edit.File\ &Settings.&Unix\ Line\ Ends <Cmd>setlocal fileformat=unix<CR>
an 20.445 &Edit.File\ &Settings.&DOS\ Line\ Ends <Cmd>setlocal fileformat=dos<CR>
for s:name in getcompletion('', 'color')
  if s:name =~ '^[-_[:alnum:]]\+$'
    execute 'an 20.450 &Edit.C&olor\ Scheme.' .. s:name '<Cmd>colorscheme' s:name .. '<CR>'
  endif
endfor
an 20.470 &Edit.Fo&nt… <Cmd>set guifont=*<CR>

function s:AskLanguage()
  let names = inputdialog('Languages to check, such as en_gb,de', &spelllang)
  if !empty(names)
    let [&l:spelllang, &l:spell] = [names, 1]
  endif
endfunction

function s:SearchFiles()
  let text = inputdialog('Text to find in the files below ' .. fnamemodify(getcwd(), ':~'), expand('<cword>'))
  if !empty(text)
    execute 'vimgrep /\V' .. escape(text, '/\') .. '/j **'
    copen
  endif
endfunction

an 40.100 &Tools.T&ags.&Jump\ to\ Tag<Tab>g\ Ctrl-] g<C-]>
xnoremenu 40.100 &Tools.T&ags.&Jump\ to\ Tag<Tab>g\ Ctrl-] g<C-]>
an 40.100 &Tools.T&ags.Jump\ &Back<Tab>Ctrl-T <C-T>
an 40.100 &Tools.T&ags.&Make\ Tags\ File<Tab>:!ctags :!ctags -R .<CR>

an 40.110 &Tools.S&pelling.&Check\ On\ or\ Off<Tab>:setl\ spell! <Cmd>setlocal spell!<CR>
an 40.110 &Tools.S&pelling.&Language… <Cmd>call <SID>AskLanguage()<CR>
an 40.110 &Tools.S&pelling.-words- <Nop>
an 40.110 &Tools.S&pelling.&Next\ Mistake<Tab>]s ]s
an 40.110 &Tools.S&pelling.&Previous\ Mistake<Tab>[s [s
an 40.110 &Tools.S&pelling.&Suggestions<Tab>z= z=
an 40.110 &Tools.S&pelling.&Add\ to\ Dictionary<Tab>zg zg

an 40.120 &Tools.F&olds.Open\ or\ Close\ &This<Tab>za za
an 40.120 &Tools.F&olds.&Open\ All<Tab>zR zR
an 40.120 &Tools.F&olds.&Close\ All<Tab>zM zM
an 40.120 &Tools.F&olds.-own- <Nop>
xnoremenu 40.120 &Tools.F&olds.&Fold\ Selection<Tab>zf zf
an 40.120 &Tools.F&olds.&Remove\ This<Tab>zd zd
an 40.120 &Tools.F&olds.-methods- <Nop>
for [s:label, s:name] in [['&Hand', 'manual'], ['&Indent', 'indent'], ['&Syntax', 'syntax'], ['&Markers', 'marker']]
  execute 'an 40.120 &Tools.F&olds.Fold\ by\ ' .. s:label '<Cmd>setlocal foldmethod=' .. s:name .. '<CR>'
endfor

an 40.130 &Tools.&Diff.&Compare\ with\ File…<Tab>:diffs <Cmd>call <SID>WithFile('vertical diffsplit', 'Compare with')<CR>
an 40.130 &Tools.&Diff.&Next\ Change<Tab>]c ]c
an 40.130 &Tools.&Diff.Pre&vious\ Change<Tab>[c [c
an 40.130 &Tools.&Diff.&Get\ Change<Tab>do do
xnoremenu 40.130 &Tools.&Diff.&Get\ Change<Tab>do :diffget<CR>
an 40.130 &Tools.&Diff.&Put\ Change<Tab>dp dp
xnoremenu 40.130 &Tools.&Diff.&Put\ Change<Tab>dp :diffput<CR>
an 40.130 &Tools.&Diff.&Update<Tab>:dif <Cmd>diffupdate<CR>
an 40.130 &Tools.&Diff.&Stop\ Comparing<Tab>:diffo! <Cmd>diffoff!<CR>

an 40.140 &Tools.&Quickfix.&Make<Tab>:make :make<CR>
an 40.140 &Tools.&Quickfix.&Search\ in\ Files…<Tab>:vim <Cmd>call <SID>SearchFiles()<CR>
an 40.140 &Tools.&Quickfix.-list- <Nop>
an 40.140 &Tools.&Quickfix.&Open\ List<Tab>:cope <Cmd>copen<CR>
an 40.140 &Tools.&Quickfix.&Close\ List<Tab>:ccl <Cmd>cclose<CR>
an 40.140 &Tools.&Quickfix.&Next<Tab>:cn <Cmd>confirm cnext<CR>
an 40.140 &Tools.&Quickfix.&Previous<Tab>:cp <Cmd>confirm cprevious<CR>
an 40.300 &Tools.-text- <Nop>

nnoremenu 40.310 &Tools.&Format\ Paragraph<Tab>gqip gqip
xnoremenu 40.320 &Tools.Format\ Se&lection<Tab>gq gq
xnoremenu 40.330 &Tools.&Sort\ Lines<Tab>:sort :sort<CR>
an 40.340 &Tools.Strip\ &Trailing\ Space <Cmd>keeppatterns %s/\s\+$//e<CR>
an 40.350 &Tools.-shell- <Nop>
an 40.360 &Tools.Run\ a\ &Command…<Tab>:! :!
xnoremenu 40.370 &Tools.F&ilter\ Selection…<Tab>! !
an 40.380 &Tools.R&un\ a\ Script…<Tab>:so <Cmd>call <SID>WithFile('source', 'Run a Script')<CR>
an 40.390 &Tools.Te&rminal<Tab>:ter <Cmd>terminal<CR>

" The right-click menu offers other spellings for a word that is marked as wrong.
function s:OfferSpellings()
  call s:Remove('PopUp.Spelling')
  call s:Remove('PopUp.-spelling-')
  if !&spell || mode() !~# '^[ni]$'
    return
  endif
  let [before, after] = [strpart(getline('.'), 0, col('.') - 1), strpart(getline('.'), col('.') - 1)]
  let letters = '[[:lower:][:upper:]'']*'
  let head = matchstr(before, '[[:lower:][:upper:]]' .. letters .. '$')
  let s:word = substitute(head .. matchstr(after, '^' .. letters), "'*$", '', '')
  let s:word_start = len(before) - len(head)
  if index(['bad', 'rare', 'local'], spellbadword(s:word)[1]) < 0
    return
  endif
  let s:spellings = spellsuggest(s:word, 8)
  for index in range(len(s:spellings))
    execute 'an 1.5 PopUp.&Spelling.' .. s:Label(s:spellings[index]) '<Cmd>call <SID>Respell(' .. index .. ')<CR>'
  endfor
  if !empty(s:spellings)
    an 1.5 PopUp.&Spelling.-lists- <Nop>
  endif
  an 1.5 PopUp.&Spelling.&Add\ to\ Dictionary<Tab>zg <Cmd>call <SID>Accept('')<CR>
  an 1.5 PopUp.&Spelling.&Ignore\ for\ Now<Tab>zG <Cmd>call <SID>Accept('!')<CR>
  an 1.6 PopUp.-spelling- <Nop>
endfunction

function s:Respell(index)
  let line = getline('.')
  call setline('.', strpart(line, 0, s:word_start) .. s:spellings[a:index] .. strpart(line, s:word_start + len(s:word)))
endfunction

function s:Accept(bang)
  execute 'spellgood' .. a:bang s:word
endfunction

augroup spelling_menu
  autocmd MenuPopup * call s:OfferSpellings()
augroup END

if !exists('g:did_install_syntax_menu')
  let g:did_install_syntax_menu = 1
  if has('syntax')
    an 50.210 &Syntax.&On<Tab>:syn\ on <Cmd>syntax enable<CR>
    an 50.220 &Syntax.O&ff<Tab>:syn\ off <Cmd>syntax off<CR>
  endif
  an 50.230 &Syntax.&Detect\ File\ Type <Cmd>filetype detect<CR>
  an 50.240 &Syntax.-types- <Nop>
  for s:name in split('c cpp css diff dockerfile gitcommit go html java javascript json lua make markdown python '
        \ .. 'ruby rust scheme sh sql text toml typescript vim xml yaml')
    execute 'an 50.250 &Syntax.' .. s:name '<Cmd>setlocal filetype=' .. s:name .. '<CR>'
  endfor
endif

" The paths of the entries in the Buffers menu, by buffer number.
let s:listed = {}

function s:Unlist(number)
  if has_key(s:listed, a:number)
    silent! execute 'aunmenu' remove(s:listed, a:number)
  endif
endfunction

function s:List(number)
  call s:Unlist(a:number)
  let name = bufname(a:number)
  if buflisted(a:number) && !empty(name)
    let s:listed[a:number] = '&Buffers.' .. s:Label(fnamemodify(name, ':t') .. ' (' .. a:number .. ')')
    execute 'an 60.' .. (100 + a:number) s:listed[a:number] '<Cmd>confirm buffer' a:number .. '<CR>'
  endif
endfunction

if !exists('g:no_buffers_menu')
  an 60.10 &Buffers.&Next<Tab>:bn <Cmd>confirm bnext<CR>
  an 60.20 &Buffers.&Previous<Tab>:bp <Cmd>confirm bprevious<CR>
  an 60.30 &Buffers.&Alternate<Tab>Ctrl-^ <Cmd>confirm buffer #<CR>
  an 60.40 &Buffers.&Delete<Tab>:bd <Cmd>confirm bdelete<CR>
  an 60.50 &Buffers.-list- <Nop>
  call map(range(1, bufnr('$')), 's:List(v:val)')
  augroup buffer_list
    autocmd BufAdd,BufFilePost * call s:List(str2nr(expand('<abuf>')))
    autocmd BufDelete * call s:Unlist(str2nr(expand('<abuf>')))
  augroup END
endif

" The files that were opened last, newest first, kept one a line beside the window's size.
let s:recent_file = (empty($XDG_STATE_HOME) ? expand('~/.local/state') : $XDG_STATE_HOME) .. '/vigrid/recent'
let s:recent = []
if filereadable(s:recent_file)
  let s:lines = readfile(s:recent_file)
  let s:recent = get(s:lines, 0, '') == '1' ? s:lines[1 :] : []
endif

function s:OpenRecent(index)
  execute 'confirm edit' fnameescape(s:recent[a:index])
endfunction

function s:NoteRecent(name)
  let s:recent = (empty(a:name) ? s:recent : [a:name] + filter(s:recent, 'v:val !=# a:name'))[: 9]
  call s:Remove('File.Open Recent')
  for index in range(len(s:recent))
    execute 'an 10.330 &File.Open\ &Recent.' .. s:Label(fnamemodify(s:recent[index], ':~'))
          \ '<Cmd>call <SID>OpenRecent(' .. index .. ')<CR>'
  endfor
endfunction

function s:KeepRecent()
  if &viminfofile != 'NONE' && !empty(&viminfo) && !empty(s:recent)
    silent! call mkdir(fnamemodify(s:recent_file, ':h'), 'p')
    silent! call writefile(['1'] + s:recent, s:recent_file)
  endif
endfunction

call s:NoteRecent('')
augroup recent_files
  autocmd BufReadPost * if empty(&buftype) && &buflisted | call s:NoteRecent(expand('<afile>:p')) | endif
  autocmd VimLeave * call s:KeepRecent()
augroup END

an 70.300 &Window.&New<Tab>Ctrl-W\ n <C-W>n
an 70.310 &Window.S&plit<Tab>Ctrl-W\ s <C-W>s
an 70.320 &Window.Split\ &Vertically<Tab>Ctrl-W\ v <C-W>v
an 70.330 &Window.-close- <Nop>
an 70.340 &Window.&Close<Tab>Ctrl-W\ c <Cmd>confirm close<CR>
an 70.345 &Window.Close\ &Others<Tab>Ctrl-W\ o <Cmd>confirm only<CR>
an 70.350 &Window.-move- <Nop>
an 70.355 &Window.Move\ &To.&Top<Tab>Ctrl-W\ K <C-W>K
an 70.355 &Window.Move\ &To.&Bottom<Tab>Ctrl-W\ J <C-W>J
an 70.355 &Window.Move\ &To.&Left<Tab>Ctrl-W\ H <C-W>H
an 70.355 &Window.Move\ &To.&Right<Tab>Ctrl-W\ L <C-W>L
an 70.355 &Window.Move\ &To.&New\ Tab<Tab>Ctrl-W\ T <C-W>T
an 70.360 &Window.&Rotate<Tab>Ctrl-W\ r <C-W>r
an 70.365 &Window.-size- <Nop>
an 70.370 &Window.&Equal\ Size<Tab>Ctrl-W\ = <C-W>=
an 70.380 &Window.Full\ &Height<Tab>Ctrl-W\ _ <C-W>_
an 70.390 &Window.Full\ &Width<Tab>Ctrl-W\ \| <C-W>\|

an 80.10 ]Tab.&New\ Tab <Cmd>tabnew<CR>
an 80.20 ]Tab.&Open\ in\ Tab… <Cmd>browse tabedit<CR>
an 80.30 ]Tab.-close- <Nop>
an 80.40 ]Tab.&Close\ Tab <Cmd>confirm tabclose<CR>
an 80.50 ]Tab.Close\ O&thers <Cmd>confirm tabonly<CR>

an 9999.5 &Help.&Overview<Tab>F1 <Cmd>help<CR>
an 9999.7 &Help.&First\ Steps <Cmd>help guide<CR>
an 9999.8 &Help.The\ &Window <Cmd>help window.txt<CR>
an 9999.10 &Help.Command\ &Palette…<Tab>Ctrl-Shift-P <Cmd>palette<CR>
an 9999.20 &Help.&Messages<Tab>:mes :messages<CR>
an 9999.80 &Help.-about- <Nop>
an 9999.90 &Help.&About <Cmd>call confirm(trim(execute('version')), '&OK', 1, 'Info')<CR>

" These make sense in a terminal window too, where :anoremenu does not reach.
for s:path in ['File.New Tab', 'File.New Window', 'File.Open in Split…', 'File.Open in Tab…', 'File.Exit', 'Edit.Font…',
      \ 'Tools.Terminal', 'Window.Close', 'Window.Close Others', 'Help.Overview', 'Help.Command Palette…', 'Help.About']
  execute 'tlnoremenu' escape(s:path, ' ') menu_info(s:path, 'n').rhs
endfor

an 1.95 ToolBar.-find- <Nop>
an 1.100 ToolBar.Find <Cmd>promptfind<CR>
an 1.110 ToolBar.FindPrev N
an 1.120 ToolBar.FindNext n
an 1.130 ToolBar.Replace <Cmd>promptrepl<CR>
an 1.135 ToolBar.-windows- <Nop>
an 1.140 ToolBar.WinSplit <C-W>s
an 1.150 ToolBar.WinVSplit <C-W>v
an 1.160 ToolBar.WinClose <Cmd>confirm close<CR>
an 1.165 ToolBar.-help- <Nop>
an 1.170 ToolBar.FindHelp <Cmd>palette<CR>
for [s:name, s:tip] in items(#{New: 'New file', Open: 'Open a file', Save: 'Save', SaveAll: 'Save all files',
      \ Print: 'Print', Undo: 'Undo', Redo: 'Redo', Cut: 'Cut', Copy: 'Copy', Paste: 'Paste', Find: 'Find',
      \ FindPrev: 'Find previous', FindNext: 'Find next', Replace: 'Find and replace', WinSplit: 'Split',
      \ WinVSplit: 'Split vertically', WinClose: 'Close the window', FindHelp: 'Command palette'})
  execute 'tmenu ToolBar.' .. s:name s:tip
endfor
