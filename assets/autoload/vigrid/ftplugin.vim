" Sets options for the buffer's file type, unless a plugin of the user's has, and notes how to undo that.
function vigrid#ftplugin#set(options) abort
  if exists('b:did_ftplugin')
    return
  endif
  let b:did_ftplugin = 1
  for [name, value] in items(a:options)
    execute 'let &l:' .. name '= value'
  endfor
  let b:undo_ftplugin = 'setlocal ' .. join(map(keys(a:options), 'v:val .. "<"'))
endfunction
