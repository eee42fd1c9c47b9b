#include "compiler/support/heap.h"

#include <climits>
#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace gcs::inline support {

// The heap is grown once, by address space that costs nothing until it is touched. Where that is refused,
// malloc goes on as it would have.
void prefer_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr std::uintptr_t kHugePage = 2U << 20U;
  constexpr int kUsualPad = 128 << 10;
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
  mallopt(M_MMAP_MAX, 0);
  char* const start = static_cast<char*>(sbrk(0));
  const std::size_t to_boundary = kHugePage - (reinterpret_cast<std::uintptr_t>(start) % kHugePage);
  mallopt(M_TOP_PAD, INT_MAX - kUsualPad);
  // It is kept, to fill the small pages before the first huge one.
  static void* volatile const filler = std::malloc(to_boundary + kUsualPad);
  mallopt(M_TOP_PAD, kUsualPad);
  char* const end = static_cast<char*>(sbrk(0));
  if (filler != nullptr && end > start + to_boundary)
    madvise(start + to_boundary, end - start - to_boundary, MADV_HUGEPAGE);
#endif
}

void release_free_pages() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace gcs::inline support
