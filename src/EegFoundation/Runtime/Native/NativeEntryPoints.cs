namespace EegFoundation.Runtime;

/// <summary>
/// The functions of libtorch that TorchSharp does not offer, as each compiler names them. eng/check-entry-points holds the names
/// in this file against every platform's package.
/// </summary>
internal static class NativeEntryPoints
{
    public const string Version = "aoti_torch_abi_version";

    public static string SetAutocastEnabled =>
        OperatingSystem.IsWindows()
            ? "?set_autocast_enabled@autocast@at@@YAXW4DeviceType@c10@@_N@Z"
            : "_ZN2at8autocast20set_autocast_enabledEN3c1010DeviceTypeEb";

    public static string SetAutocastType =>
        OperatingSystem.IsWindows()
            ? "?set_autocast_dtype@autocast@at@@YAXW4DeviceType@c10@@W4ScalarType@4@@Z"
            : "_ZN2at8autocast18set_autocast_dtypeEN3c1010DeviceTypeENS1_10ScalarTypeE";

    public static string ClearAutocastCache =>
        OperatingSystem.IsWindows() ? "?clear_cache@autocast@at@@YAXXZ" : "_ZN2at8autocast11clear_cacheEv";
}
