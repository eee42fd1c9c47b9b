#include "tests/fuzz/fuzzer.h"
#include "tests/zip_of.h"

void gcs::fuzz::feed(const std::string& bytes) {
  // A changed archive fails its checksum, so XML is packed here.
  gcsc({"import", "-"}, bytes.starts_with('<') ? test::zip_of("Document.xml", bytes) : bytes);
}
