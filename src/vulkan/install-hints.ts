import {existsSync} from 'node:fs'

export type Installable = 'driver' | 'validation' | 'glfw'

const COMMANDS = {
  apt: {
    driver: 'sudo apt install libvulkan1 mesa-vulkan-drivers',
    validation: 'sudo apt install vulkan-validationlayers',
    glfw: `sudo apt install ${process.env.WAYLAND_DISPLAY ? 'libglfw3-wayland' : 'libglfw3'}`,
  },
  dnf: {
    driver: 'sudo dnf install vulkan-loader mesa-vulkan-drivers',
    validation: 'sudo dnf install vulkan-validation-layers',
    glfw: 'sudo dnf install glfw',
  },
  pacman: {
    driver: 'sudo pacman -S vulkan-icd-loader vulkan-driver',
    validation: 'sudo pacman -S vulkan-validation-layers',
    glfw: 'sudo pacman -S glfw',
  },
  brew: {
    driver: 'brew install vulkan-loader molten-vk',
    validation: 'brew install vulkan-validationlayers',
    glfw: 'brew install glfw',
  },
  winget: {
    driver: "winget install KhronosGroup.VulkanRT, and the newest driver from the GPU's maker",
    validation: 'winget install KhronosGroup.VulkanSDK',
    glfw: 'put glfw3.dll from glfw.org on PATH, or use --window win32',
  },
}

function packageManager(): keyof typeof COMMANDS {
  if (process.platform === 'win32') return 'winget'
  if (process.platform === 'darwin') return 'brew'
  return (['dnf', 'pacman'] as const).find((name) => existsSync(`/usr/bin/${name}`)) ?? 'apt'
}

export function installCommand(what: Installable): string {
  return COMMANDS[packageManager()][what]
}
