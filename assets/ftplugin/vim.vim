call vigrid#ftplugin#set({
      \ 'commentstring': '" %s',
      \ 'comments': ':",b:#',
      \ 'formatoptions': 'croqlj',
      \ 'keywordprg': ':help',
      \ 'iskeyword': '@,48-57,_,#,192-255',
      \ })
