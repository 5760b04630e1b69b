call vigrid#indent#by(#{
      \ continues: '^\%(\.\.\@!\|[?:]\s\|&&\|||\)',
      \ unfinished: '\%([=?]\|=>\|&&\|||\|^\%(if\|for\|while\)\>.*)\|^else\)$',
      \ opens: '^\%(case\>.*\|default\):$',
      \ leaves: '^break;$',
      \ })
