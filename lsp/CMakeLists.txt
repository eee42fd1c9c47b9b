gcs_library(gcs_json_rpc
  SOURCES json.cpp json_reader.cpp transport.cpp
  PRIVATE_LINKS gcs_format gcs_llvm_support nlohmann_json::nlohmann_json)

gcs_library(gcs_lsp
  SOURCES
    client.cpp
    code_actions.cpp
    completion.cpp
    cursor_context.cpp
    diagnostics.cpp
    document.cpp
    formatting.cpp
    glossary.cpp
    hover.cpp
    index.cpp
    inlay_hints.cpp
    methods.cpp
    navigation.cpp
    outline.cpp
    param_ranges.cpp
    preview.cpp
    preview_annotations.cpp
    preview_figure.cpp
    preview_geometry.cpp
    preview_move.cpp
    preview_params.cpp
    preview_shapes.cpp
    preview_states.cpp
    preview_steps.cpp
    semantic_tokens.cpp
    server.cpp
    signature_help.cpp
    snapshot.cpp
    solved_figure.cpp
    worker.cpp
  LINKS gcs_compiler gcs_drawing gcs_json_rpc Threads::Threads)
set_source_files_properties(main.cpp server.cpp PROPERTIES COMPILE_DEFINITIONS GCS_VERSION="${PROJECT_VERSION}")

gcs_program(gcs-lsp SOURCES main.cpp LINKS gcs_lsp)
