// A compilation touches much memory once, and a page fault for every 4 KiB of it can take longer than the
// work.
#pragma once

namespace gcs::inline support {

/// Asks for a heap of huge pages that is never given back, where the system has them. For a short-lived
/// program to call first.
void prefer_huge_pages();
/// Gives back what has been freed all the same, before a large block is taken that none of it would hold.
void release_free_pages();

}  // namespace gcs::inline support
