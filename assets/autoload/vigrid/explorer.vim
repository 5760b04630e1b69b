" The folder listing. `:help vigrid-explorer` has its keys.

function vigrid#explorer#go(command, name) abort
  execute a:command fnameescape(a:name != '' ? a:name : expand('%:p:h'))
endfunction

function vigrid#explorer#list() abort
  let b:folder = fnamemodify(expand('%'), ':p')
  let names = map(readdir(b:folder), {_, name -> isdirectory(b:folder .. name) ? name .. '/' : name})
  let b:entries = ['../'] + filter(copy(names), 'v:val =~ "/$"') + filter(names, 'v:val !~ "/$"')
  let line = line('.')
  setlocal modifiable noreadonly buftype=nofile bufhidden=wipe noswapfile
  silent call deletebufline('', 1, '$')
  call setline(1, mapnew(b:entries, 'strtrans(v:val)'))
  call cursor(line, 1)
  setlocal nomodifiable nomodified filetype=explorer
  syntax match Directory +.*/$+
  nnoremap <buffer> <CR> <Cmd>call <SID>Open('edit')<CR>
  nnoremap <buffer> <2-LeftMouse> <Cmd>call <SID>Open('edit')<CR>
  nnoremap <buffer> o <Cmd>call <SID>Open('split')<CR>
  nnoremap <buffer> v <Cmd>call <SID>Open('vsplit')<CR>
  nnoremap <buffer> t <Cmd>call <SID>Open('tabedit')<CR>
  nnoremap <buffer> - <Cmd>call vigrid#explorer#go('edit', fnamemodify(b:folder, ':h:h'))<CR>
  nnoremap <buffer> % <Cmd>call <SID>NewFile()<CR>
  nnoremap <buffer> <nowait> d <Cmd>call <SID>NewFolder()<CR>
  nnoremap <buffer> <C-L> <Cmd>call vigrid#explorer#list()<CR>
  nnoremap <buffer> <F1> <Cmd>help vigrid-explorer<CR>
  nnoremap <buffer> R <Cmd>call <SID>Rename()<CR>
  nnoremap <buffer> D <Cmd>call <SID>Delete()<CR>
endfunction

" The name under the cursor, without the mark of a folder.
function s:Name() abort
  return trim(b:entries[line('.') - 1], '/', 2)
endfunction

function s:Open(command) abort
  call vigrid#explorer#go(a:command, simplify(b:folder .. s:Name()))
endfunction

function s:NewFile() abort
  let name = input('New file: ')
  if name != ''
    call vigrid#explorer#go('edit', b:folder .. name)
  endif
endfunction

function s:NewFolder() abort
  let name = input('New folder: ')
  if name != ''
    call mkdir(b:folder .. name, 'p')
    call vigrid#explorer#list()
  endif
endfunction

function s:Rename() abort
  let [old, new] = [s:Name(), line('.') > 1 ? input('Rename to: ', s:Name()) : '']
  if new == '' || new ==# old
    return
  elseif getftype(b:folder .. new) != ''
    echoerr new 'exists already'
  elseif rename(b:folder .. old, b:folder .. new) != 0
    echoerr 'Cannot rename' old
  endif
  call vigrid#explorer#list()
endfunction

function s:Delete() abort
  let name = s:Name()
  if line('.') > 1 && confirm('Delete ' .. name .. '?', "&Yes\n&No", 2) == 1
    if delete(b:folder .. name, getftype(b:folder .. name) == 'dir' ? 'd' : '') != 0
      echoerr 'Cannot delete' name '(a folder must be empty)'
    endif
    call vigrid#explorer#list()
  endif
endfunction
