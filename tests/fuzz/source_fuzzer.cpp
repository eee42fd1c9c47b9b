#include "tests/fuzz/fuzzer.h"

void gcs::fuzz::feed(const std::string& bytes) {
  gcsc({"solve", "-"}, bytes);
  gcsc({"fmt", "-"}, bytes);
}
