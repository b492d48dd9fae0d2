#pragma once

#include <string>
#include <vector>

#include "recording/recorder.hpp"

namespace retina {

/// A small result that is known all at once: one file with columns, or in COREM's format one file
/// for each column.
struct Table {
  struct Column {
    std::string name;
    std::string corem_ending;
  };
  std::string ending;  ///< Comes before ".csv" or ".npy".
  std::vector<Column> columns;

  /// What follows the stem in the name of each of its files.
  [[nodiscard]] std::vector<std::string> endings(FileFormat format) const;

  void write(const std::string& stem, const std::vector<std::vector<double>>& values_by_column,
             const RecordingContext& context) const;
};

/// The stem of an analysis's files: its tables, its figure, and those with other `endings`.
std::filesystem::path claim_analysis_files(const std::string& title,
                                           const std::vector<Table>& tables,
                                           const RecordingContext& context,
                                           std::vector<std::string> endings = {});

}  // namespace retina
