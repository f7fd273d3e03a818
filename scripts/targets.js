/** The platforms that LanceDB and ONNX Runtime both have a build for: VS Code's name for each, and LanceDB's. */
export const TARGETS = {
  'linux-x64': 'linux-x64-gnu',
  'linux-arm64': 'linux-arm64-gnu',
  'darwin-arm64': 'darwin-arm64',
  'win32-x64': 'win32-x64-msvc',
  'win32-arm64': 'win32-arm64-msvc',
};

export const hostTarget = `${process.platform}-${process.arch}`;
