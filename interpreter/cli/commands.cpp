#include "cli/commands.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/json.hpp"
#include "report/junit.hpp"

namespace structlang::cli {
namespace {

using report::Verdict;

bool has_errors(const report::Outcome& outcome) {
  return std::any_of(outcome.diagnostics.begin(), outcome.diagnostics.end(),
                     [](const Diagnostic& each) { return each.severity == Severity::error; });
}

std::string value_text(const design::Datum& value) {
  if (value.kind != design::Datum::Kind::record || value.shown.size() <= 100) return value.shown + "\n";
  std::string text = "{\n";
  for (const design::Datum& field : value.items) text += fmt::format("  {} = {}\n", field.name, field.shown);
  return text + "}\n";
}

std::string explanation_text(const report::Explanation& explanation, const report::Paint& paint) {
  std::string body = report::trace_text(explanation.trace, paint);
  if (!explanation.check) return body;
  const design::Check& check = *explanation.check;
  std::string text = paint.bold(fmt::format("{}: {}", check.subject, check.title)) +
                     paint.plain(fmt::format("  [{}]\n", check.clause));
  if (!check.combination.empty())
    text += paint.plain("Governing combination and position: " + report::governing_case(check) + "\n");
  const std::string result =
      check.reason.empty() ? fmt::format("utilisation {}", design::format_utilisation(check)) : check.reason;
  return text + "\n" + body + "\n" +
         paint.status(check.status, fmt::format("{}: {}", report::verdict(check.status), result)) + "\n";
}

int explain_checks(Calculation& calculation, const std::vector<design::Check>& checks, const Options& options) {
  const report::Paint paint = paint_for(stdout);
  std::vector<const design::Check*> listed;
  std::vector<report::Explanation> explanations;
  for (const design::Check& check : checks) {
    listed.push_back(&check);
    const bool wanted =
        check.clause.find(options.clause) != std::string::npos || check.title.find(options.clause) != std::string::npos;
    if (wanted && (options.all || explanations.empty())) explanations.push_back(calculation.explain(check));
  }
  report::Outcome outcome = calculation.outcome();
  if (explanations.empty()) {
    outcome.diagnostics.push_back(error_at({}, "unknown-name",
                                           fmt::format("no check of `{}` has \"{}\" in its clause or title",
                                                       options.expressions[0], options.clause))
                                      .hinting("it has\n" + report::checks_text(listed, report::Paint())));
  }
  if (has_errors(outcome)) return refuse(outcome, options);
  tell(outcome);
  if (options.format == "json") {
    print(report::explanations_json(explanations, outcome.sources));
    return 0;
  }
  for (const report::Explanation& each : explanations)
    print((&each == explanations.data() ? "" : "\n") + explanation_text(each, paint));
  if (checks.size() > explanations.size())
    print("\n" + paint.bold("All its checks") + " (--clause picks one, and --all works them all)\n" +
          report::checks_text(listed, paint));
  return 0;
}

/// A check with no name goes by the subject that the summary prints.
std::optional<int> explain_subject(const Options& options) {
  Calculation calculation(input_of(options.files[0], options));
  std::vector<design::Check> found;
  for (const design::Check& check : calculation.check().checks) {
    if (check.subject == options.expressions[0] || check.owner == options.expressions[0]) found.push_back(check);
  }
  if (found.empty()) return std::nullopt;
  std::stable_sort(found.begin(), found.end(), design::worse);
  return explain_checks(calculation, found, options);
}

}  // namespace

int check(const Options& options) {
  std::vector<report::Outcome> outcomes;
  Verdict verdict = Verdict::pass;
  const report::Detail detail = options.governing ? report::Detail::governing
                                : options.all     ? report::Detail::subjects
                                                  : report::Detail::clauses;
  for (const std::string& file : options.files) {
    Calculation calculation(input_of(file, options));
    calculation.check(options.format == "text" && !options.all && !options.governing ? design::Depth::verdicts
                                                                                     : design::Depth::parts);
    const report::Outcome& outcome = outcomes.emplace_back(
        &file == &options.files.back() ? std::move(calculation).last_outcome() : calculation.outcome());
    verdict = std::max(verdict, outcome.verdict());
    tell(outcome);
    if (options.format != "text" || outcome.verdict() == Verdict::error) continue;
    const report::Paint paint = paint_for(stdout);
    if (options.files.size() > 1) print((outcomes.size() > 1 ? "\n" : "") + paint.bold("== " + file) + "\n");
    print(report::summary_text(outcome.results, outcome.sources, detail, paint));
  }
  if (options.format == "json") print(report::outcomes_json(outcomes, options.governing));
  if (options.format == "junit") print(report::outcomes_junit(outcomes, options.governing));
  return static_cast<int>(verdict);
}

int evaluate(const Options& options) {
  Calculation calculation(input_of(options.files[0], options, options.expressions));
  const std::vector<design::Datum> values = calculation.values();
  const report::Outcome outcome = std::move(calculation).last_outcome();
  if (has_errors(outcome)) return refuse(outcome, options);
  tell(outcome);
  std::string text;
  for (const design::Datum& value : values) text += value_text(value);
  print(options.format == "json" ? report::values_json(values) : report::Paint().plain(text));
  return 0;
}

int explain(const Options& options) {
  Calculation calculation(input_of(options.files[0], options, options.expressions));
  if (calculation.program().faulty) {
    const std::optional<int> status = explain_subject(options);
    return status ? *status : refuse(calculation.outcome(), options);
  }
  if (const std::vector<design::Check> checks = calculation.checks_of_query(); !checks.empty())
    return explain_checks(calculation, checks, options);
  const report::Explanation explanation = calculation.explain_query();
  const report::Outcome outcome = calculation.outcome();
  if (options.format == "text" && outcome.verdict() != Verdict::error)
    print(explanation_text(explanation, paint_for(stdout)));
  if (has_errors(outcome)) return refuse(outcome, options);
  tell(outcome);
  if (options.format == "json") print(report::explanations_json({explanation}, outcome.sources));
  return 0;
}

}  // namespace structlang::cli
