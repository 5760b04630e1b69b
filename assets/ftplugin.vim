" :filetype plugin on
if exists('g:did_load_ftplugin')
  finish
endif
let g:did_load_ftplugin = 1

function s:Load(types)
  execute get(b:, 'undo_ftplugin', '')
  unlet! b:undo_ftplugin b:did_ftplugin
  for type in split(a:types, '\.')
    execute 'runtime!' 'ftplugin/' .. type .. '.vim' 'ftplugin/' .. type .. '_*.vim' 'ftplugin/' .. type .. '/*.vim'
  endfor
endfunction

augroup filetypeplugin
  autocmd FileType * call s:Load(expand('<amatch>'))
augroup END
