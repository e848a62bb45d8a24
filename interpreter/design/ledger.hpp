#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "design/results.hpp"
#include "eval/evaluator.hpp"

namespace structlang::design {

using eval::Failure;
using eval::Frame;
using eval::Value;
using syntax::Stmt;
using syntax::StmtKind;

/// Where a statement stands.
struct Context {
  std::vector<Frame*> owners;        ///< blocks, outermost first
  Frame* subject = nullptr;          ///< the block that the nearest loop is on
  const tables::Row* row = nullptr;  ///< of the nearest loop over a table
};

/// Gathers checks, and keeps the worst for each subject and clause.
class Ledger {
 public:
  explicit Ledger(eval::Evaluator& evaluator) : evaluator_(evaluator) {}

  /// A check of the clause of `stmt`, with no result yet.
  [[nodiscard]] Check blank(const Stmt& stmt, const Context& context, Frame* subject) const;
  /// Runs `reach`, which gives the clause's frame, and fills in the result. False if the input is wrong.
  bool settle(Check& check, const std::function<Frame*()>& reach, const tables::Row* row = nullptr);
  /// Whether it is now the worst of its subject and clause.
  bool merge(Check check);
  /// Whether it is as bad as any so far of its group and clause.
  bool leads(const Check& check);
  /// Keeps a check apart from all others.
  void add(Check check);
  /// Reports an error, or adds what is not covered unless the same cause has been added.
  void fail(Failure failure, std::string subject, Span where, const Context& context);

  [[nodiscard]] bool has_checks_in(const Frame* owner) const { return fruitful_.contains(owner); }
  [[nodiscard]] bool all_pass() const {
    return std::all_of(checks_.begin(), checks_.end(), [](const Check& check) { return check.status == Status::pass; });
  }
  std::vector<Check> take() { return std::move(checks_); }
  /// A combination, written out.
  [[nodiscard]] const std::string& sum_of(const Value& combination) const;

 private:
  void note_reason(const Check& check);

  eval::Evaluator& evaluator_;
  std::vector<Check> checks_;
  std::map<std::tuple<const Frame*, std::string, std::string>, std::size_t> merged_;
  std::map<std::tuple<Span, std::string, std::string, std::string>, double, std::less<>> greatest_;
  std::multiset<std::tuple<std::string, std::string, Span>> reasons_;  ///< with the subject, of what is not covered
  std::map<std::string, int> apart_;
  std::set<std::size_t> causes_;
  std::set<const Frame*> fruitful_;
  mutable std::map<std::shared_ptr<const void>, std::string> sums_;
};

}  // namespace structlang::design
