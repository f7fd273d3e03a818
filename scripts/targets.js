/**
 * The platforms that LanceDB and ONNX Runtime both have a build for, by VS Code's names. Each row has LanceDB's name
 * for the platform, and the library that ONNX Runtime's addon links to. Its other libraries are for GPUs.
 */
export const TARGETS = {
  'linux-x64': { lance: 'linux-x64-gnu', onnx: 'libonnxruntime.so.1' },
  'linux-arm64': { lance: 'linux-arm64-gnu', onnx: 'libonnxruntime.so.1' },
  'darwin-arm64': { lance: 'darwin-arm64', onnx: 'libonnxruntime.1.dylib' },
  'win32-x64': { lance: 'win32-x64-msvc', onnx: 'onnxruntime.dll' },
  'win32-arm64': { lance: 'win32-arm64-msvc', onnx: 'onnxruntime.dll' },
};

export const hostTarget = `${process.platform}-${process.arch}`;

/** Where ONNX Runtime looks for a platform's native files, under a node_modules folder. */
export const onnxFolder = (target) => `onnxruntime-node/bin/napi-v6/${target.replace('-', '/')}`;
