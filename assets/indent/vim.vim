call vigrid#indent#by(#{
      \ opens: '^\%(export\s\+\)\=\%(if\|el\%[seif]\|for\|wh\%[ile]\|try\|cat\%[ch]\|fina\%[lly]\|fu\%[nction]\|def\|aug\%[roup]\s\+\%(END\)\@!\S*\)\>\%(.*|\s*end\)\@!',
      \ closes: '^\%(en\%[dif]\|end\%(f\|w\|t\|d\)\a*\|el\%[seif]\|cat\%[ch]\|finally\|aug\%[roup]\s\+END\)\>',
      \ continues: '^\\',
      \ words: 'end else catch finally END',
      \ brackets: 0,
      \ })
