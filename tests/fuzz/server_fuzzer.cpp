#include "lsp/server.h"
#include "tests/fuzz/fuzzer.h"

void gcs::fuzz::feed(const std::string& bytes) {
  std::istringstream in(bytes);
  std::ostringstream out;
  std::ostringstream log;
  lsp::serve(in, out, log);
}
