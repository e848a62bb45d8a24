#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "design/depth.hpp"
#include "report/outcome.hpp"
#include "semantics/load.hpp"

namespace structlang {

namespace bridge {
class Building;
}

std::string_view version();

/// The library that was compiled in, or the one in the folder that STRUCT_LIBRARY names.
std::shared_ptr<const syntax::Library> standard_library();

/// One file with its imports: the entry point for every front. Use it from one thread at a time.
class Calculation {
 public:
  /// Parses the files and checks names, types and dimensions. Setting `cancelled` ends any later work with an error.
  explicit Calculation(const semantics::Input& input, const std::atomic<bool>* cancelled = nullptr,
                       bool whole_library = false);
  ~Calculation();

  /// A file with errors has no model, since a line that was lost may have held a load. This builds it all the same,
  /// for a caller that knows better. The errors stay in the outcome.
  void analyse_despite_faults();
  /// Runs all that the file requires. It goes on past errors, as far as they allow. Later calls give the same
  /// results, at the depth of the first.
  const design::Results& check(design::Depth depth = design::Depth::traces);
  /// The same, but it checks these subjects first, and ends early if one of them does not pass.
  const design::Results& check(design::Depth depth, const std::set<std::string>& first);
  /// The values of the input's queries. There are fewer if some have none; the diagnostics say why.
  std::vector<design::Datum> values(int digits = 7);
  /// The checks that the first query names, worst first; none if it names a plain value.
  std::vector<design::Check> checks_of_query();
  /// The derivation of the first query's value.
  report::Explanation explain_query(int digits = 4);
  report::Explanation explain(const design::Check& check, int digits = 4);

  /// What has been found so far.
  [[nodiscard]] report::Outcome outcome() const;
  [[nodiscard]] const semantics::Program& program() const;

  /// Runs work that evaluates, on a stack that is large enough. A failure becomes a diagnostic, and gives false.
  bool evaluating(const std::function<void(bridge::Building&)>& work);

  /// The outcome, for a process that is about to end. It leaves the rest of the memory to the system, which frees it
  /// many times faster.
  report::Outcome last_outcome() &&;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace structlang
