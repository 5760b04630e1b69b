call vigrid#indent#by(#{
      \ continues: '^\%(\.\.\@!\|&&\|||\|[+|] \)',
      \ unfinished: '\%(=\|=>\)$',
      \ })
