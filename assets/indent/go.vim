call vigrid#indent#by(#{
      \ opens: '^\%(case\>.*\|default\):$',
      \ closes: '^\%(case\>.*\|default\):$',
      \ unfinished: '\%([.+]\|&&\|||\)$',
      \ words: 'case default',
      \ })
