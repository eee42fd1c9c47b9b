gcs_library(gcs_commands
  SOURCES
    arguments.cpp
    cell_number.cpp
    check_command.cpp
    compile_command.cpp
    complete_command.cpp
    csv.cpp
    driver.cpp
    explain_command.cpp
    files.cpp
    fmt_command.cpp
    grid_rows.cpp
    help.cpp
    import_command.cpp
    input.cpp
    messages.cpp
    range_command.cpp
    settings.cpp
    solution_json.cpp
    solution_table.cpp
    solve_command.cpp
    sweep.cpp
    sweep_columns.cpp
    sweep_command.cpp
    table_rows.cpp
    view_option.cpp
    wording.cpp
  LINKS gcs_compiler gcs_import gcs_interchange gcs_solver gcs_llvm_support)
set_source_files_properties(driver.cpp PROPERTIES COMPILE_DEFINITIONS GCS_VERSION="${PROJECT_VERSION}")

gcs_program(gcsc SOURCES main.cpp LINKS gcs_commands)
