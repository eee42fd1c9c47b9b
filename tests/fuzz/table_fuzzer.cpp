#include "tests/fuzz/fuzzer.h"

void gcs::fuzz::feed(const std::string& bytes) {
  constexpr std::string_view kPlan = GCS_SOURCE_DIR "/tests/saved/bracket.v1.plan";
  gcsc({"sweep", kPlan, "--table", "-", "--threads", "1"}, bytes);
}
