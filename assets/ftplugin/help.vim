call vigrid#ftplugin#set({
      \ 'conceallevel': 2,
      \ 'concealcursor': 'nc',
      \ 'textwidth': 78,
      \ })
