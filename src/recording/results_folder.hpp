#pragma once

#include <exception>
#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "formats/staged_file.hpp"

namespace retina {

/// Where a script's own file names may lead.
enum class Reach {
  results_folder,  ///< They all count from there, so that runs side by side cannot meet.
  working_folder,
  anywhere,
};

/// Gives out the names of a run's files, and keeps the list of those that were written.
/// Nothing on disk is touched before open().
class ResultsFolder {
 public:
  /// `inputs` are files and folders that the run reads, and so must not replace.
  ResultsFolder(const std::filesystem::path& folder, Reach reach,
                const std::vector<std::filesystem::path>& inputs);
  ResultsFolder(const ResultsFolder&) = delete;
  ResultsFolder& operator=(const ResultsFolder&) = delete;
  ~ResultsFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

  /// A path in the folder that stays free with each of `endings` added. It is made from `title`,
  /// less what a file name cannot hold, with "_2", "_3", ... where it is taken.
  std::filesystem::path claim_stem(const std::string& title,
                                   const std::vector<std::string>& endings);

  /// The file that a script names. "results/" stands for this folder. Throws InputError if it is
  /// taken, or lies outside this folder and the working one.
  std::filesystem::path claim_file(const std::string& name);

  /// A file that the user names, anywhere. Throws InputError if it is taken.
  std::filesystem::path claim_named_by_user(const std::filesystem::path& file);

  /// Creates the folder and keeps other runs out of it. Throws InputError.
  void open();

  /// Gives a file its name. A failure is kept for throw_if_failed(), so that other files are still
  /// saved. `header` makes the final header from the number of records that the file holds.
  void commit(StagedFile& file, const std::function<std::string(std::int64_t)>& header = {});
  void write(const std::filesystem::path& path, std::string_view contents);
  void add_written(const std::filesystem::path& path) { files_.push_back(relative(path)); }
  void throw_if_failed() const;

  /// `path` as run.json lists it: from this folder.
  [[nodiscard]] std::string relative(const std::filesystem::path& path) const;
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }

 private:
  std::filesystem::path folder_;
  Reach reach_;
  std::set<std::string> taken_;
  std::map<std::string, int> mentions_;
  std::vector<std::filesystem::path> inputs_;
  std::vector<std::string> files_;
  std::exception_ptr failure_;
  int lock_ = -1;
};

/// Where one of several trials keeps its own copy of `path`. Trials count from 0 here, and from 1
/// on disk.
std::filesystem::path trial_path(const std::filesystem::path& path, int trial);

}  // namespace retina
