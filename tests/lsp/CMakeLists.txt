gcs_library(gcs_editor SOURCES editor.cpp LINKS nlohmann_json::nlohmann_json)
target_compile_definitions(gcs_editor PRIVATE GCS_PROGRAMS="$<TARGET_FILE_DIR:gcs-lsp>")

gcs_test(lsp_test SOURCES code_actions_test.cpp features_test.cpp imports_test.cpp motion_test.cpp preview_test.cpp protocol_test.cpp sketching_test.cpp LINKS gcs_editor gcs_lsp_protocol)
add_dependencies(lsp_test gcs-lsp gcsc)
