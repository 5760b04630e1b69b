" The keys of most desktop editors. CTRL-Q takes the place of CTRL-V.
if exists('g:skip_loading_mswin')
  finish
endif
behave mswin
set backspace=indent,eol,start whichwrap+=<,>,[,]

noremap <C-Q> <C-V>
vnoremap <BS> d
for s:key in ['<C-X>', '<S-Del>']
  execute 'vnoremap' s:key '"+x'
endfor
for s:key in ['<C-C>', '<C-Insert>']
  execute 'vnoremap' s:key '"+y'
endfor
for s:key in ['<C-V>', '<S-Insert>']
  execute 'noremap' s:key '"+gP'
  execute 'cnoremap' s:key '<C-R><C-R>+'
  execute 'inoremap' s:key '<C-G>u<C-R><C-O>+'
endfor
for [s:key, s:command] in [['S', 'update'], ['Z', 'undo'], ['Y', 'redo'], ['Tab', 'wincmd w'], ['F4', 'close']]
  execute 'noremap <C-' .. s:key .. '> <Cmd>' .. s:command .. '<CR>'
  execute 'inoremap <C-' .. s:key .. '> <Cmd>' .. s:command .. '<CR>'
endfor
noremap <C-A> <C-\><C-N>gggH<C-O>G
inoremap <C-A> <C-O>gg<C-O>gH<C-O>G
if has('gui_running')
  noremap <C-F> <Cmd>promptfind<CR>
  inoremap <C-F> <Cmd>promptfind<CR>
  nnoremap <C-H> <Cmd>promptrepl<CR>
endif
