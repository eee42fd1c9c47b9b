find_program(GCS_ANTLR antlr4 REQUIRED)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/GcsParser.cpp ${generated}/GcsParser.h ${generated}/GcsLexer.cpp ${generated}/GcsLexer.h
  COMMAND ${GCS_ANTLR} -Dlanguage=Cpp -Werror -no-listener -no-visitor -package gcs_grammar -o ${generated} Gcs.g4
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  DEPENDS Gcs.g4
  COMMENT "Generating the parser from Gcs.g4"
  VERBATIM)

add_library(gcs_grammar STATIC ${generated}/GcsParser.cpp)
target_include_directories(gcs_grammar SYSTEM PUBLIC ${generated} ${ANTLR4_INCLUDE_DIR})
target_link_libraries(gcs_grammar PUBLIC antlr4_static)

# Only the tests use the generated lexer.
add_library(gcs_grammar_lexer STATIC EXCLUDE_FROM_ALL ${generated}/GcsLexer.cpp)
target_link_libraries(gcs_grammar_lexer PUBLIC gcs_grammar)

# ANTLR 4.7 writes C++11.
foreach(target gcs_grammar gcs_grammar_lexer)
  target_compile_options(${target} PRIVATE -fno-char8_t -Wno-deprecated)
endforeach()
