call vigrid#ftplugin#set({
      \ 'commentstring': '# %s',
      \ 'modeline': 0,
      \ })
