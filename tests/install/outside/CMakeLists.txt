# A project of its own, which knows only the installed package.
cmake_minimum_required(VERSION 3.20)
project(outside LANGUAGES CXX)

find_package(gcs 0.1 REQUIRED)
foreach(program prefixed quoted both)
  add_executable(${program} main.cpp)
  target_link_libraries(${program} PRIVATE gcs::solver)
endforeach()
target_compile_definitions(quoted PRIVATE GCS_QUOTED_HEADERS GCS_NO_PREFIXED_HEADERS)
target_compile_definitions(both PRIVATE GCS_QUOTED_HEADERS)
