cmake_minimum_required(VERSION 3.20)

# LLVM's CMake package needs C.
project(gcs VERSION 0.1.0 LANGUAGES C CXX)

option(GCS_BUILD_TESTS "Build the tests and the benchmarks" ON)
option(GCS_WERROR "Treat compiler warnings as errors" OFF)
option(GCS_SANITIZE "Build with ASan and UBSan, and with Clang the fuzzers too" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(GCS_CCACHE ccache)
if(GCS_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${GCS_CCACHE})
endif()

# Without fused multiply-adds, a plan gives the same bits on every processor.
add_compile_options(-fno-math-errno -ffp-contract=off -ffunction-sections -fdata-sections)
# LLVMSupport's package names shared libraries that nothing here calls, and loading them is slow.
if(APPLE)
  add_link_options(LINKER:-dead_strip LINKER:-dead_strip_dylibs)
else()
  add_link_options(LINKER:--gc-sections LINKER:--as-needed)
endif()

if(GCS_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=undefined -D_GLIBCXX_ASSERTIONS
                      $<$<CXX_COMPILER_ID:Clang>:-fsanitize=fuzzer-no-link>)
  add_link_options(-fsanitize=address,undefined)
endif()

# A switch that lacks a case is always an error: that is how a new kind finds each place that must know it.
set(GCS_WARNINGS
    -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor -Woverloaded-virtual -Wold-style-cast -Wcast-qual
    -Werror=switch -Wimplicit-fallthrough -Wformat=2 -Wno-missing-field-initializers
    $<$<BOOL:${GCS_WERROR}>:-Werror>)

include(GNUInstallDirs)

find_package(Threads REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(antlr4-runtime REQUIRED)
find_program(GCS_LLVM_CONFIG NAMES llvm-config llvm-config-14)
if(GCS_LLVM_CONFIG)
  execute_process(COMMAND ${GCS_LLVM_CONFIG} --cmakedir OUTPUT_VARIABLE llvm_hint OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
find_package(LLVM REQUIRED CONFIG HINTS ${llvm_hint})

add_library(gcs_llvm_support INTERFACE)
target_include_directories(gcs_llvm_support SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(gcs_llvm_support INTERFACE LLVMSupport)

# Each folder of code is a target, and sees the headers of those that it links and no others. So the root is on no
# include path: each folder has one of its own, which holds links to its headers alone.
function(gcs_expose_headers target scope)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(view ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(REMOVE_RECURSE ${view})
  file(MAKE_DIRECTORY ${view}/${folder})
  file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.h *.def)
  foreach(header IN LISTS headers)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${view}/${folder}/${header} SYMBOLIC)
  endforeach()
  target_include_directories(${target} ${scope} $<BUILD_INTERFACE:${view}>)
endfunction()

# gcs_library(name [SOURCES file...] [LINKS target...] [PRIVATE_LINKS target...])
# Without SOURCES, it is made of all that the folder holds but main.cpp.
function(gcs_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINKS;PRIVATE_LINKS")
  if(NOT arg_SOURCES)
    file(GLOB arg_SOURCES CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
    list(REMOVE_ITEM arg_SOURCES main.cpp)
  endif()
  add_library(${name} STATIC ${arg_SOURCES})
  gcs_expose_headers(${name} PUBLIC)
  target_compile_options(${name} PRIVATE ${GCS_WARNINGS})
  target_link_libraries(${name} PUBLIC ${arg_LINKS} PRIVATE ${arg_PRIVATE_LINKS})
endfunction()

function(gcs_executable name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINKS")
  add_executable(${name} ${arg_SOURCES})
  gcs_expose_headers(${name} PRIVATE)
  target_compile_options(${name} PRIVATE ${GCS_WARNINGS})
  target_link_libraries(${name} PRIVATE ${arg_LINKS})
endfunction()

# gcs_program(name SOURCES file... [LINKS target...]) builds bin/name.
function(gcs_program name)
  gcs_executable(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  # Loading the shared C++ runtime takes as long as compiling a small sketch.
  target_link_options(${name} PRIVATE "$<$<PLATFORM_ID:Linux>:-static-libstdc++;-static-libgcc>")
  install(TARGETS ${name})
endfunction()

# gcs_test(name SOURCES file... [LINKS target...]) builds a GoogleTest program, which CTest runs whole.
function(gcs_test name)
  gcs_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE gcs_test_tools GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE GCS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

function(gcs_add_folders)
  foreach(folder IN LISTS ARGN)
    add_subdirectory(${folder})
  endforeach()
endfunction()

gcs_add_folders(
  solver
  grammar
  compiler/support
  compiler/syntax
  compiler/model
  compiler/drafting
  compiler/semantics
  compiler/printing
  compiler/graph
  compiler/decomposition
  compiler/homotopy
  compiler/planning
  compiler/analysis
  compiler/completion
  compiler/dragging
  compiler/codegen
  compiler/drawing
  compiler/import
  compiler
  compiler/gcsc
  lsp
  packaging)

if(GCS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
