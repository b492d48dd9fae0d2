#include "batch/sweep.hpp"

#include <fmt/core.h>

#include <thread>

#include "batch/json_file.hpp"
#include "engine/team.hpp"
#include "run/manifest.hpp"

namespace retina {
namespace {

/// A fault that the first, the middle and the last point share is not one of their values.
void check_whole_sweep(PointRunner& runner, std::int64_t count) {
  std::optional<InputError> shared;
  for (const std::int64_t point : {std::int64_t{0}, count / 2, count - 1}) {
    try {
      return runner.check(point);
    } catch (const InputError& fault) {
      if (shared && first_error(*shared) != first_error(fault)) return;
      if (!shared) shared = fault;
    }
  }
  throw InputError(*shared);
}

/// Every shard writes the same text, so it does not matter whose stays.
void write_plan(const Study& study, const Points& points, const std::string& recipe) {
  Json axes = Json::array();
  for (const SweepAxis& axis : points.axes())
    axes.push_back({{"names", axis.names}, {"rows", axis.rows}});
  const std::string plan = text_of({{"format_version", study_format_version},
                                    {"program_version", program_version()},
                                    {"script", study.script.name},
                                    {"recipe", recipe},
                                    {"axes", axes}});
  const std::filesystem::path path = study.options.folder / "sweep.json";
  try {
    if (text_of(read_json(path)) != plan) write_whole_file(path, plan);
  } catch (const std::system_error& fault) {
    if (text_of(read_json(path)) != plan) throw InputError(fault.what());
  }
}

/// Shares a shard's points out among threads.
class Workers {
 public:
  Workers(const Study& study, const Points& points, PointRunner& runner, Shard shard)
      : study_(study),
        points_(points),
        runner_(runner),
        shard_(std::move(shard)),
        count_((points.count() - shard_.index + shard_.count - 1) / shard_.count) {}

  SweepOutcome run() {
    const int threads =
        study_.options.engine.threads > 0 ? study_.options.engine.threads : default_thread_count();
    const auto workers = static_cast<int>(std::clamp<std::int64_t>(count_, 1, threads));
    std::vector<std::jthread> others;
    for (int i = 1; i < workers; ++i) others.emplace_back([&] { work(threads / workers); });
    work(threads / workers);
    others.clear();
    if (fault_) std::rethrow_exception(fault_);
    return outcome_;
  }

 private:
  void work(int threads) {
    try {
      for (std::int64_t i = next_++; i < count_ && !study_.is_stopped(); i = next_++)
        visit(shard_.index + i * shard_.count, threads);
    } catch (...) {  // As when the disk is full, and no point can be saved.
      const std::scoped_lock lock(mutex_);
      fault_ = std::current_exception();
      next_ = count_;
    }
  }

  void visit(std::int64_t point, int threads) {
    constexpr std::size_t most_remarks = 20;
    Diagnostics diagnostics;
    PointRecord record = PointRecord::read(study_.options.folder / points_.folder(point));
    const bool is_reused = record.status == "done" && runner_.is_current(point, record);
    if (!is_reused) record = runner_.run(point, threads, diagnostics);

    const std::scoped_lock lock(mutex_);
    for (const Diagnostic& remark : diagnostics.take()) {
      if (remarks_.size() < most_remarks && remarks_.insert(remark.message).second)
        study_.report(remark);
    }
    if (record.status == "failed")
      study_.report({.message = fmt::format("{}: {}", points_.folder(point), record.message)});
    ++outcome_.statuses[record.status];
    outcome_.reused += is_reused ? 1 : 0;
    study_.show_progress(static_cast<double>(++visited_) / static_cast<double>(count_));
  }

  const Study& study_;
  const Points& points_;
  PointRunner& runner_;
  Shard shard_;
  std::int64_t count_;
  std::atomic<std::int64_t> next_ = 0;
  std::mutex mutex_;
  std::int64_t visited_ = 0;
  std::set<std::string> remarks_;
  SweepOutcome outcome_;
  std::exception_ptr fault_;
};

}  // namespace

SweepOutcome run_sweep(const Study& study, const Points& points,
                       const std::optional<Shard>& shard) {
  PointRunner runner(study, points);
  check_whole_sweep(runner, points.count());
  ResultsFolder lock(study.options.folder, Reach::results_folder, {});
  if (!shard) lock.open();
  write_plan(study, points, runner.recipe());
  SweepOutcome outcome = Workers(study, points, runner, shard.value_or(Shard())).run();
  if (!shard && !study.is_stopped())
    outcome.note =
        write_summary(study.options.folder, points, study.draws,
                      [](std::int64_t /*point*/, const PointRecord& /*record*/) { return true; })
            .note;
  return outcome;
}

SweepOutcome collect_sweep(const Study& study, const Points& points) {
  PointRunner runner(study, points);
  if (std::error_code ignored; !is_directory(study.options.folder / "points", ignored))
    throw InputError(fmt::format("'{}' holds no points of a sweep; name its folder with -o",
                                 study.options.folder.string()));
  return write_summary(study.options.folder, points, study.draws,
                       std::bind_front(&PointRunner::is_current, &runner));
}

SweepOutcome collect_sweep(const std::filesystem::path& folder, bool draws) {
  const Json plan = read_json(folder / "sweep.json");
  std::vector<SweepAxis> axes;
  std::string recipe;
  try {
    recipe = plan.at("recipe");
    for (const Json& axis : plan.at("axes")) axes.push_back({axis.at("names"), axis.at("rows")});
  } catch (const Json::exception&) {
    throw InputError(fmt::format("'{}' holds no valid sweep.json; name the sweep's folder with -o",
                                 folder.string()));
  }
  return write_summary(
      folder, Points(std::move(axes)), draws,
      [&](std::int64_t /*point*/, const PointRecord& record) { return record.recipe == recipe; });
}

}  // namespace retina
