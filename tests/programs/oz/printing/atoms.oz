{Show [abc aB_1 'Abc' 'if' 'class' '' 'two words' 'true' true]}
% expect: [abc aB_1 'Abc' 'if' 'class' '' 'two words' 'true' true]
{Show ['it\'s' 'a\\b' 'a\nb' '\001' 'né']}
% expect: ['it\'s' 'a\\b' 'a\nb' '\x01' 'né']
