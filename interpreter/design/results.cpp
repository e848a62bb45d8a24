#include "design/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

namespace structlang::design {

bool Results::passed() const {
  const auto passes = [](const auto& each) { return each.status == Status::pass; };
  return std::all_of(checks.begin(), checks.end(), passes) && std::all_of(expects.begin(), expects.end(), passes) &&
         std::all_of(shown.begin(), shown.end(), passes);
}

std::vector<Group> grouped(const std::vector<Check>& checks, bool every_subject) {
  std::vector<const Check*> order;
  order.reserve(checks.size());
  for (const Check& check : checks) order.push_back(&check);
  std::stable_sort(order.begin(), order.end(), [](const Check* a, const Check* b) { return worse(*a, *b); });
  std::vector<Group> groups;
  std::unordered_map<std::string_view, std::size_t> places;
  std::unordered_set<std::string_view> subjects;
  std::vector<std::set<std::tuple<std::string_view, std::string_view, std::string_view, Span>>> rules;  // by group
  for (const Check* check : order) {
    const auto [place, fresh] = places.try_emplace(check->group, groups.size());
    if (fresh) groups.push_back({check->group});
    rules.resize(groups.size());
    Group& group = groups[place->second];
    if (subjects.insert(check->subject).second) ++group.subjects;
    if (every_subject || rules[place->second].emplace(check->clause, check->title, check->reason, check->span).second)
      group.checks.push_back(check);
  }
  return groups;
}

std::vector<Check> governing(const std::vector<Check>& checks) {
  std::vector<Check> worst;
  std::map<std::string, std::size_t> places;
  for (const Check& check : checks) {
    const auto [place, fresh] = places.try_emplace(check.subject, worst.size());
    if (fresh)
      worst.push_back(check);
    else if (worse(check, worst[place->second]))
      worst[place->second] = check;
  }
  return worst;
}

std::string format_utilisation(const Check& check) {
  if (check.status == Status::not_covered) return "-";
  if (check.utilisation >= 100) return fmt::format("{:.4g}", check.utilisation);
  return fmt::format("{:.3f}", check.status == Status::fail ? std::max(check.utilisation, 1.001) : check.utilisation);
}

}  // namespace structlang::design
