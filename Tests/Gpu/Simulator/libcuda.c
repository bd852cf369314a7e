/* Stands in for NVIDIA's driver. Each call goes to SimulatedDriver.cs with its name and its arguments, all of which
   are integers or pointers. Those that the caller did not pass are never looked at. */
int (*simulator)(const char *name, long *arguments);

#define EXPORT(name) \
    int name(long a, long b, long c, long d, long e, long f, long g, long h, long i, long j) \
    { \
        long arguments[] = {a, b, c, d, e, f, g, h, i, j}; \
        return simulator(#name, arguments); \
    }

EXPORT(cuInit) EXPORT(cuGetErrorString) EXPORT(cuDriverGetVersion)
EXPORT(cuDeviceGetCount) EXPORT(cuDeviceGet) EXPORT(cuDeviceGetName) EXPORT(cuDeviceGetUuid_v2)
EXPORT(cuDeviceGetAttribute) EXPORT(cuDevicePrimaryCtxRetain) EXPORT(cuCtxSetCurrent)
EXPORT(cuMemGetInfo_v2) EXPORT(cuMemAlloc_v2) EXPORT(cuMemFree_v2) EXPORT(cuMemAllocHost_v2) EXPORT(cuMemFreeHost)
EXPORT(cuMemsetD8Async) EXPORT(cuMemcpyAsync)
EXPORT(cuStreamCreate) EXPORT(cuStreamSynchronize) EXPORT(cuStreamDestroy_v2)
EXPORT(cuEventCreate) EXPORT(cuEventRecord) EXPORT(cuEventSynchronize) EXPORT(cuEventDestroy_v2)
EXPORT(cuModuleLoadDataEx) EXPORT(cuModuleGetFunction) EXPORT(cuModuleUnload) EXPORT(cuLaunchKernel)
EXPORT(cuFuncGetAttribute)
