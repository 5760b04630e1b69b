call vigrid#indent#by(#{
      \ opens: '^\%(\%(\S\+\s*|*=\s*\)\=\%(begin\|case\|if\|unless\)\|class\|def\%(\s\+[^[:blank:](]\+\%((.*)\)\=\s=\s\)\@!\|else\|elsif\|ensure\|for\|in\|module\|rescue\|until\|when\|while\)\>\%(.*\<end$\)\@!\|\<do\%(\s*|.*|\)\=$',
      \ closes: '^\%(else\|elsif\|end\|ensure\|in\|rescue\|when\)\>',
      \ continues: '^&\=\.',
      \ unfinished: '\%(\\\|&&\|||\)$',
      \ words: 'else elsif end ensure rescue when',
      \ })
