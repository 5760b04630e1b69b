call vigrid#indent#by(#{
      \ unfinished: '\\$',
      \ brackets: 0,
      \ })
