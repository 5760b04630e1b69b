call vigrid#ftplugin#set({
      \ 'commentstring': '<!-- %s -->',
      \ 'comments': 's:<!--,e:-->',
      \ 'matchpairs': &g:matchpairs .. ',<:>',
      \ })
