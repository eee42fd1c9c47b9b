#include "tests/fuzz/fuzzer.h"

void gcs::fuzz::feed(const std::string& bytes) {
  gcsc({"sweep", GCS_SOURCE_DIR "/tests/saved/bracket.v1.plan", "--table", "-", "--threads", "1"}, bytes);
}
