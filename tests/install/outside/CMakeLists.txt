# A project of its own, which knows only the installed package.
cmake_minimum_required(VERSION 3.20)
project(outside LANGUAGES CXX)

find_package(gcs 0.1 REQUIRED)
add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE gcs::solver)
