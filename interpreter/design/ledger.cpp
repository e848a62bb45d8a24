#include "design/ledger.hpp"

#include <fmt/format.h>

#include "design/governing_part.hpp"
#include "design/inventory.hpp"
#include "eval/format.hpp"
#include "tables/table.hpp"
#include "trace/trace.hpp"

namespace structlang::design {
namespace {

/// A check in a loop over a table is named after its row, unless its block has an index to tell it by.
void name_after_row(Check& check, const Stmt* stmt, const Context& context) {
  const auto indexed = [](const Frame* owner) { return !owner->index.empty(); };
  if (context.row == nullptr || (stmt != nullptr && !stmt->index.empty()) ||
      std::any_of(context.owners.begin(), context.owners.end(), indexed))
    return;
  const std::string block = context.subject != nullptr ? eval::block_name(*context.subject) + ", " : "";
  check.subject = block + context.row->name();
  check.group = without_indices(block) + context.row->table->name;
}

void point_at_row(Failure& failure, const tables::Row* row) {
  if (row != nullptr && failure.diagnostic.span().known() && failure.diagnostic.span().file != row->span.file)
    failure.diagnostic.labels.push_back({row->span, "for this row"});
}

}  // namespace

Check Ledger::blank(const Stmt& stmt, const Context& context, Frame* subject) const {
  const semantics::Program& program = evaluator_.program();
  const semantics::Symbol& kind = *program.note(stmt).symbol;
  Check check{.subject = subject != nullptr ? eval::block_name(*subject) : kind.name,
              .clause = kind.stmt->reference.empty() ? kind.name : kind.stmt->reference,
              .title = kind.stmt->prose.empty() ? kind.name : trace::first_sentence(kind.stmt->prose),
              .span = stmt.head(),
              .subject_block = subject,
              .owners = context.owners};
  check.has_drawing = kind.inner != nullptr && kind.inner->own(semantics::Space::values, "drawing") != nullptr;
  check.group = without_indices(check.subject);
  name_after_row(check, &stmt, context);
  if (!context.owners.empty()) check.owner = eval::block_name(*context.owners.front());
  for (const Frame* owner : context.owners) {
    if (program.sources.is_users(owner->origin()) &&
        (!program.sources.is_users(stmt.span) || owner == context.owners.front()))
      check.span = owner->origin();
  }
  return check;
}

const std::string& Ledger::sum_of(const Value& combination) const {
  const auto [place, fresh] = sums_.try_emplace(combination.data);
  if (fresh) place->second = eval::combination_sum(combination.combination());
  return place->second;
}

bool Ledger::settle(Check& check, const std::function<Frame*()>& reach, const tables::Row* row) {
  try {
    check.frame = reach();
    if (check.frame == nullptr) return false;
    check.utilisation = evaluator_.read(*check.frame, "utilisation").number;
    check.status = check.utilisation <= 1 ? Status::pass : Status::fail;
    check.governs = governing_part(evaluator_, *check.frame);
  } catch (Failure& failure) {
    failure.anchor(evaluator_.program().sources, check.span);
    point_at_row(failure, row);
    evaluator_.report(failure);
    if (failure.kind != Failure::Kind::not_covered) return false;
    causes_.insert(failure.serial);
    check.status = Status::not_covered;
    check.reason = failure.diagnostic.message;
    if (!failure.reference.empty() && failure.reference != check.clause) check.reason += " (" + failure.reference + ")";
  }
  return true;
}

bool Ledger::merge(Check check) {
  fruitful_.insert(check.owners.begin(), check.owners.end());
  // A node may have several joints of one kind, each asked for by a block of its own.
  const bool at_node =
      check.subject_block != nullptr && check.subject_block->kind().name == "node" && !check.owners.empty();
  const auto [place, fresh] = merged_.try_emplace(
      {check.subject_block, check.clause,
       check.title + (at_node ? fmt::format("\n{} {}:{}", check.owner, check.span.file, check.span.begin) : "")},
      checks_.size());
  if (fresh) checks_.emplace_back();
  if (!fresh && !worse(check, checks_[place->second])) return false;
  Check& kept = checks_[place->second];
  if (!kept.reason.empty()) reasons_.erase(reasons_.find({kept.subject, kept.reason, kept.span}));
  kept = std::move(check);
  note_reason(kept);
  return true;
}

bool Ledger::leads(const Check& check) {
  auto greatest = greatest_.find(std::tie(check.span, check.group, check.clause, check.title));
  if (greatest == greatest_.end())
    greatest = greatest_.try_emplace({check.span, check.group, check.clause, check.title}).first;
  greatest->second = std::max(greatest->second, check.utilisation);
  return check.utilisation >= greatest->second * (1 - 1e-8);
}

void Ledger::add(Check check) {
  fruitful_.insert(check.owners.begin(), check.owners.end());
  if (const int count = ++apart_[check.subject + "\n" + check.clause]; count > 1) {
    check.subject += fmt::format(" ({})", count);
    check.group = check.subject;
  }
  note_reason(checks_.emplace_back(std::move(check)));
}

void Ledger::note_reason(const Check& check) {
  if (!check.reason.empty()) reasons_.emplace(check.subject, check.reason, check.span);
}

void Ledger::fail(Failure failure, std::string subject, Span where, const Context& context) {
  const Sources& sources = evaluator_.program().sources;
  for (auto owner = context.owners.rbegin(); owner != context.owners.rend() && !sources.is_users(where); ++owner)
    where = (*owner)->origin();
  failure.anchor(sources, where);
  point_at_row(failure, context.row);
  evaluator_.report(failure);
  fruitful_.insert(context.owners.begin(), context.owners.end());
  const bool required = !context.owners.empty() && context.owners.back()->block->check;
  if (failure.kind != Failure::Kind::not_covered ||
      (failure.serial != 0 && !causes_.insert(failure.serial).second && !required))
    return;
  Check check{.subject = std::move(subject),
              .clause = failure.reference,
              .title = "Scope",
              .status = Status::not_covered,
              .reason = failure.diagnostic.message,
              .span = where,
              .owners = context.owners};
  check.group = without_indices(check.subject);
  name_after_row(check, nullptr, context);
  if (!context.owners.empty()) check.owner = eval::block_name(*context.owners.front());
  if (!reasons_.contains({check.subject, check.reason, check.span})) add(std::move(check));
}

}  // namespace structlang::design
