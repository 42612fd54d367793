//! Finds a graphics adapter that works. One may be offered and then give no device, or compile no shader.
//!
//! Each adapter is therefore tried with a real device and one real pipeline. A figure goes on to use that device.
//! The window drops it, and has Bevy make its own from [`WorkingDevice::settings`], at the price of one more device
//! at start-up. Neither can be left out. Bevy alone tries a single adapter, panics if that gives no device, and
//! compiles none of our shaders until the window is open. The trial cannot stand in for Bevy's device
//! either: it runs before there is a window, while Bevy checks its adapter against the window's surface.

use std::sync::Arc;

use bevy::render::renderer::{RenderDevice, RenderQueue, WgpuWrapper};
use bevy::render::settings::{WgpuSettings, WgpuSettingsPriority};
use bevy::tasks::block_on;
use dualvol_pictures::scene::SceneError;
use wgpu::{Adapter, AdapterInfo, Backend, DeviceType, ErrorFilter, PowerPreference};

use super::gpu::Gpu;
use super::pass::Pass;
use super::pipelines::Pipelines;

/// A device that has passed the trial.
pub struct WorkingDevice {
    pub device: RenderDevice,
    pub queue: RenderQueue,
    /// The settings under which Bevy asks the same adapter for the same kind of device.
    pub settings: WgpuSettings,
}

impl Gpu {
    /// A device of its own, which needs no display and never makes a window's frames wait.
    pub fn headless() -> Result<Self, SceneError> {
        let WorkingDevice { device, queue, .. } = find_working_device()?;
        let gpu = Self::new(&device, &queue);
        gpu.record_failures();
        Ok(gpu)
    }
}

/// Tries each adapter of each back end, the best first, until one works.
pub fn find_working_device() -> Result<WorkingDevice, SceneError> {
    // Bevy's defaults follow the `WGPU_…` environment variables.
    let defaults = WgpuSettings::default();
    let adapters = adapters_by_preference(&defaults);
    let attempts = adapters.iter().map(|adapter| {
        let AdapterInfo { name, backend, .. } = adapter.get_info();
        try_adapter(adapter, &defaults).map_err(|cause| format!("{name} ({backend}): {cause}"))
    });
    first_that_works(attempts, std::env::consts::OS)
}

/// All adapters: first any that `WGPU_ADAPTER_NAME` names, and then by their [`rank`].
fn adapters_by_preference(defaults: &WgpuSettings) -> Vec<Adapter> {
    let backends = defaults.backends.unwrap_or_default();
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backends = backends;
    descriptor.flags = defaults.instance_flags;
    descriptor.backend_options.dx12.shader_compiler = defaults.dx12_shader_compiler.clone();
    let mut adapters = block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends));

    let wanted_name = std::env::var("WGPU_ADAPTER_NAME").ok().map(|name| name.to_lowercase());
    adapters.sort_by_cached_key(|adapter| {
        let AdapterInfo { name, device_type, backend, .. } = adapter.get_info();
        let is_named = wanted_name.as_ref().is_some_and(|wanted| name.to_lowercase().contains(wanted));
        (!is_named, rank(device_type, backend, defaults.power_preference))
    });
    adapters
}

/// An adapter's place in the order of trials, where the least comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct AdapterRank {
    by_device_type: u8,
    is_opengl: bool,
}

/// A GPU comes before software, and OpenGL last among adapters of one type.
fn rank(device_type: DeviceType, backend: Backend, power: PowerPreference) -> AdapterRank {
    let saves_power = power == PowerPreference::LowPower;
    let by_device_type = match device_type {
        DeviceType::DiscreteGpu => u8::from(saves_power),
        DeviceType::IntegratedGpu => u8::from(!saves_power),
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    };
    AdapterRank { by_device_type, is_opengl: backend == Backend::Gl }
}

/// Opens a device and builds a pipeline on it. An error is the cause, on one line.
fn try_adapter(adapter: &Adapter, defaults: &WgpuSettings) -> Result<WorkingDevice, String> {
    let settings = settings_for(adapter, defaults);
    let request = wgpu::DeviceDescriptor {
        required_features: settings.features,
        required_limits: settings.limits.clone(),
        ..Default::default()
    };
    let (device, queue) = block_on(adapter.request_device(&request)).map_err(|cause| cause.to_string())?;
    if let Some(cause) = trial_pipeline_error(&device) {
        return Err(cause.to_string().split_whitespace().collect::<Vec<_>>().join(" "));
    }
    Ok(WorkingDevice {
        device: device.into(),
        queue: RenderQueue(Arc::new(WgpuWrapper::new(queue))),
        settings,
    })
}

/// The settings that make Bevy choose this adapter.
fn settings_for(adapter: &Adapter, defaults: &WgpuSettings) -> WgpuSettings {
    let AdapterInfo { name, backend, .. } = adapter.get_info();
    let limits = match defaults.priority {
        WgpuSettingsPriority::Functionality => adapter.limits(),
        _ => defaults.limits.clone(),
    };
    WgpuSettings {
        backends: Some(backend.into()),
        adapter_name: Some(name.to_lowercase()),
        // Bevy would ask for every feature that the adapter has. We use none, and each is a way to be refused.
        priority: WgpuSettingsPriority::WebGPU,
        features: defaults.features & adapter.features(),
        limits,
        ..defaults.clone()
    }
}

/// Builds one pipeline, and returns what went wrong. Of several errors it returns the kind that is listed first.
fn trial_pipeline_error(device: &wgpu::Device) -> Option<wgpu::Error> {
    let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
    let scopes = filters.map(|filter| device.push_error_scope(filter));
    Pipelines::default().get(device, Pass::Surface, false);

    let mut error = None;
    for scope in scopes.into_iter().rev() {
        if let Some(caught) = block_on(scope.pop()) {
            error = Some(caught);
        }
    }
    error
}

/// The first attempt that succeeds, or else an error with every cause and advice for this operating `system`.
fn first_that_works<T>(
    attempts: impl Iterator<Item = Result<T, String>>,
    system: &str,
) -> Result<T, SceneError> {
    let mut failures = Vec::new();
    for attempt in attempts {
        match attempt {
            Ok(connection) => return Ok(connection),
            Err(cause) => failures.push(cause),
        }
    }

    let problem = if failures.is_empty() {
        "no graphics driver was found".to_owned()
    } else {
        format!("no graphics driver works ({})", failures.join("; "))
    };
    let mut message = format!("{problem}. {}", driver_advice(system));
    if let Ok(backends) = std::env::var("WGPU_BACKEND") {
        message.push_str(&format!(". WGPU_BACKEND allows only {backends}"));
    }
    Err(SceneError(message))
}

fn driver_advice(system: &str) -> &'static str {
    match system {
        "windows" => {
            "Install the newest driver from the maker of your graphics card; dualvol needs DirectX 12 or Vulkan"
        }
        "macos" => "dualvol needs Metal, which an old Mac or a virtual machine may lack",
        _ => {
            "Install your graphics card's Vulkan driver, or Mesa's, which also draws without a GPU (Debian and \
             Ubuntu: apt install mesa-vulkan-drivers libvulkan1; Fedora: dnf install mesa-vulkan-drivers)"
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_adapter_that_fails_gives_way_to_the_next_and_no_later_one_is_tried() {
        let attempts = (0..3).map(|adapter| match adapter {
            0 => Err("no device".to_owned()),
            1 => Ok(adapter),
            _ => unreachable!(),
        });
        assert_eq!(first_that_works(attempts, "windows").unwrap(), 1);
    }

    #[test]
    fn when_all_fail_each_cause_is_named_with_advice_for_this_system() {
        for (system, advice) in [("windows", "DirectX 12"), ("macos", "Metal"), ("linux", "apt install")] {
            let failures =
                ["one (dx12): lost", "two (vulkan): too old"].map(|cause| Err::<(), _>(cause.to_owned()));
            let SceneError(message) = first_that_works(failures.into_iter(), system).unwrap_err();
            assert!(["lost", "too old", advice].iter().all(|part| message.contains(part)), "{message}");
            assert_eq!(message.contains("Debian"), system == "linux");
        }
    }

    #[test]
    fn a_gpu_comes_before_software_whatever_its_back_end() {
        let rank_of = |device_type, backend| rank(device_type, backend, PowerPreference::HighPerformance);
        assert!(
            rank_of(DeviceType::DiscreteGpu, Backend::Dx12)
                < rank_of(DeviceType::IntegratedGpu, Backend::Vulkan)
        );
        assert!(rank_of(DeviceType::IntegratedGpu, Backend::Gl) < rank_of(DeviceType::Cpu, Backend::Vulkan));
    }
}
