#include "driver/calculation.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "design/datum.hpp"
#include "design/run.hpp"
#include "syntax/archive.hpp"
#include "trace/tracer.hpp"

namespace structlang {

std::string_view embedded_library();

std::string_view version() { return STRUCT_VERSION; }

std::shared_ptr<const syntax::Library> standard_library() {
  static const auto library = [] {
    const char* folder = std::getenv("STRUCT_LIBRARY");
    if (folder == nullptr || *folder == '\0')
      return std::make_shared<const syntax::Library>(syntax::unarchive(embedded_library()));
    Diagnostics diagnostics;
    auto parsed = std::make_shared<const syntax::Library>(syntax::parse_library(folder, diagnostics));
    for (const Diagnostic& each : diagnostics.sorted()) {
      if (each.severity == Severity::error)
        throw std::runtime_error(parsed->sources.where(each.span()) + ": " + each.message);
    }
    const auto is_core = [&](const syntax::Module& module) {
      return parsed->sources[module.file].name().ends_with("core/project.struct");
    };
    if (std::none_of(parsed->modules.begin(), parsed->modules.end(), is_core))
      throw std::runtime_error("STRUCT_LIBRARY does not name a copy of the standard library");
    return parsed;
  }();
  return library;
}

struct Calculation::Parts {
  std::string file;
  Diagnostics diagnostics;
  std::unique_ptr<semantics::Program> program;
  std::optional<eval::Evaluator> evaluator;
  std::optional<bridge::Building> building;
  std::optional<design::Results> results;
  bool halted = false;
};

Calculation::Calculation(const semantics::Input& input, const std::atomic<bool>* cancelled, bool whole_library)
    : parts_(std::make_unique<Parts>()) {
  const Progress progress("reading");
  parts_->file = input.file.generic_string();
  with_large_stack([&] {
    // An edited library has not been through the tests, so all of it is checked.
    const semantics::CheckOptions options{whole_library || std::getenv("STRUCT_LIBRARY") != nullptr,
                                          bridge::Building::roots(), input.read};
    if (input.lean && !options.whole_library) {
      static const syntax::Archive archive(embedded_library());
      parts_->program = semantics::load(archive, input, parts_->diagnostics);
      semantics::check(*parts_->program, parts_->diagnostics, options);
      // The name that was meant may be anywhere in the library.
      const std::vector<Diagnostic> found = parts_->diagnostics.sorted();
      if (std::none_of(found.begin(), found.end(), [](const Diagnostic& each) { return each.code == "unknown-name"; }))
        return;
      parts_->diagnostics = {};
    }
    parts_->program = semantics::load(standard_library(), input, parts_->diagnostics);
    semantics::check(*parts_->program, parts_->diagnostics, options);
  });
  parts_->building.emplace(parts_->evaluator.emplace(*parts_->program, parts_->diagnostics, cancelled));
}

Calculation::~Calculation() = default;

report::Outcome Calculation::last_outcome() && {
  if (parts_->building) parts_->building->stop_searches();
  // They stay within reach, so that a leak checker has nothing to report.
  static auto* const left = new std::vector<std::unique_ptr<Parts>>;
  design::Results results = std::exchange(parts_->results, {}).value_or(design::Results{});
  report::Outcome last = outcome();
  last.results = std::move(results);
  left->push_back(std::move(parts_));
  return last;
}

const semantics::Program& Calculation::program() const { return *parts_->program; }

report::Outcome Calculation::outcome() const {
  return {parts_->file, parts_->program->sources, parts_->diagnostics.sorted(),
          parts_->results.value_or(design::Results{})};
}

bool Calculation::evaluating(const std::function<void(bridge::Building&)>& work) {
  if (parts_->halted) return false;
  Diagnostics& diagnostics = parts_->diagnostics;
  try {
    parts_->evaluator->renew();
    with_large_stack([&] { work(*parts_->building); });
    return true;
  } catch (eval::Failure& failure) {
    if (failure.kind == eval::Failure::Kind::not_covered) {
      failure.diagnostic.message = "not covered: " + failure.diagnostic.message +
                                   (failure.reference.empty() ? "" : " (" + failure.reference + ")");
      diagnostics.add(failure.diagnostic);
    }
    parts_->evaluator->report(failure);
  } catch (const eval::Cycle& cycle) {
    diagnostics.add(cycle.diagnostic);
  } catch (const eval::Halt& halt) {
    diagnostics.add(halt.diagnostic);
    parts_->halted = true;
  } catch (const std::bad_alloc&) {
    diagnostics.add(error_at({}, "limit", "there is not enough memory for this calculation"));
    parts_->halted = true;
  }
  return false;
}

void Calculation::analyse_despite_faults() { parts_->program->faulty = false; }

const design::Results& Calculation::check(design::Depth depth) { return check(depth, {}); }

const design::Results& Calculation::check(design::Depth depth, const std::set<std::string>& first) {
  if (!parts_->results) {
    design::Results& results = parts_->results.emplace();
    evaluating([&](bridge::Building& building) { results = design::run(building, depth, first); });
  }
  return *parts_->results;
}

std::vector<design::Datum> Calculation::values(int digits) {
  const Progress progress("evaluating");
  std::vector<design::Datum> all;
  eval::Evaluator& evaluator = *parts_->evaluator;
  for (const syntax::Expr& query : program().queries) {
    evaluating([&](bridge::Building& /*building*/) {
      evaluator.annex_name();
      all.push_back(
          design::to_datum(evaluator, evaluator.evaluate(query, evaluator.file()), program().note(query).type, digits));
    });
  }
  return all;
}

std::vector<design::Check> Calculation::checks_of_query() {
  const syntax::Expr& query = program().queries.front();
  if (!program().note(query).type->leaf()->is(semantics::TypeKind::block)) return {};
  std::vector<eval::Value> named;
  evaluating([&](bridge::Building& building) {
    eval::flatten_into(building.evaluator().evaluate(query, building.evaluator().file()), named);
  });
  std::set<const eval::Frame*> blocks;
  for (const eval::Value& each : named) {
    if (each.frame->block != nullptr) blocks.insert(each.frame);
  }
  std::vector<design::Check> found;
  if (blocks.empty()) return found;
  for (const design::Check& each : check().checks) {
    const auto is_named = [&](const eval::Frame* frame) { return blocks.contains(frame); };
    if (is_named(each.subject_block) || is_named(each.frame) ||
        std::any_of(each.owners.begin(), each.owners.end(), is_named))
      found.push_back(each);
  }
  std::stable_sort(found.begin(), found.end(), design::worse);
  return found;
}

report::Explanation Calculation::explain_query(int digits) {
  report::Explanation explanation;
  evaluating([&](bridge::Building& building) {
    eval::Evaluator& evaluator = building.evaluator();
    const syntax::Expr& query = program().queries.front();
    trace::Tracer tracer(evaluator, digits);
    tracer.expression(query, evaluator.file());
    explanation.trace = std::move(tracer).finish();
    design::to_datum(evaluator, evaluator.evaluate(query, evaluator.file()), program().note(query).type, digits);
  });
  return explanation;
}

report::Explanation Calculation::explain(const design::Check& check, int digits) {
  report::Explanation explanation{check};
  eval::Frame* frame = check.frame != nullptr || check.owners.empty() ? check.frame : check.owners.back();
  if (frame == nullptr) return explanation;
  evaluating([&](bridge::Building& building) {
    trace::Tracer tracer(building.evaluator(), digits);
    tracer.block(*frame);
    explanation.trace = std::move(tracer).finish();
  });
  return explanation;
}

}  // namespace structlang
