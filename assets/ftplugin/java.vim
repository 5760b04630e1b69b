call vigrid#ftplugin#set({
      \ 'commentstring': '// %s',
      \ 'comments': 's1:/*,mb:*,ex:*/,:///,://!,://',
      \ 'formatoptions': 'croqlj',
      \ 'suffixesadd': '.java',
      \ })
