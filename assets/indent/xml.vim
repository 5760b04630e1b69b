call vigrid#indent#by(#{
      \ opens: '<\%(\%(area\|base\|br\|col\|embed\|hr\|img\|input\|link\|meta\|source\|wbr\)\>\)\@!\(\h[[:alnum:]_:.-]*\)\%(\s[^>]*\)\=/\@1<!>\%(.*</\1>\)\@!',
      \ closes: '^</',
      \ words: '</',
      \ brackets: 0,
      \ })
