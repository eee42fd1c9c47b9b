gcs_library(gcs_commands
  SOURCES
    arguments.cpp
    check_command.cpp
    compile_command.cpp
    complete_command.cpp
    driver.cpp
    explain_command.cpp
    files.cpp
    fmt_command.cpp
    help.cpp
    input.cpp
    messages.cpp
    range_command.cpp
    settings.cpp
    solution_json.cpp
    solution_table.cpp
    solve_command.cpp
    view_option.cpp
    wording.cpp
  LINKS gcs_compiler gcs_interchange gcs_solver gcs_llvm_support)
set_source_files_properties(driver.cpp PROPERTIES COMPILE_DEFINITIONS GCS_VERSION="${PROJECT_VERSION}")

gcs_program(gcsc SOURCES main.cpp LINKS gcs_commands)
