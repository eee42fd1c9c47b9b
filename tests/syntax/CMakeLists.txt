gcs_test(syntax_test SOURCES formatter_test.cpp grammar_test.cpp parser_test.cpp scanner_test.cpp
         LINKS gcs_syntax gcs_grammar_lexer)
